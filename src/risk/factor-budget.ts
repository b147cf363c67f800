import type { Contract } from "../instruments/contract.js";
import { outrightOn } from "../instruments/outright-on.js";
import { FACTOR_KINDS } from "../instruments/product.js";
import { partsByKind } from "../instruments/sensitivities/parts-by-kind.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { remembered } from "../math/remembered.js";
import type { Holding, Holdings } from "../portfolio/holdings.js";
import { Budget, type Contribution } from "./budget.js";
import type { LossModel } from "./losses/loss-model.js";

/** `other` is what two kinds do together, and whatever the method cannot split. */
export const RISK_SOURCES = [...FACTOR_KINDS, "time", "other"] as const;
export type RiskSource = (typeof RISK_SOURCES)[number];

export interface FactorContribution extends Contribution {
  readonly kind: RiskSource;
}

type Piece = readonly [RiskSource, Holding];

/**
 * Splits a book's risk by kind of factor. Each position is written as pieces that add up to it, and Euler's rule gives
 * each piece its share, so gamma counts with its prices and the shares add up to the whole.
 * @param currencies The symbols of exchange rates. A position in one is currency risk, and offsets a foreign asset's.
 */
export function contributionsByFactor(
  losses: LossModel,
  holdings: Holdings,
  level: number,
  currencies: ReadonlySet<string>,
): FactorContribution[] {
  const outrights = new Map<RiskFactor, Contract>();
  const groups = new Map<RiskSource, Holding[]>();
  for (const holding of holdings) {
    if (holding.contract.isExpired) continue;
    // A cautious guess is no sum of parts.
    const pieces = losses.isProxy?.(holding.contract) ? [] : piecesOf(holding, outrights);
    for (const [kind, piece] of withRemainder(holding, pieces)) {
      const isCurrency = kind === "price" && currencies.has(piece.contract.underlying);
      remembered(groups, isCurrency ? "currency" : kind, () => []).push(piece);
    }
  }
  const budget = new Budget(losses, holdings, level, [...groups.values()]);
  return RISK_SOURCES.flatMap((kind) => {
    const group = groups.get(kind);
    return group ? [{ kind, ...budget.ofPart(group) }] : [];
  });
}

/** None for a holding that is one factor's move and no more. */
function piecesOf({ contract, quantity }: Holding, outrights: Map<RiskFactor, Contract>): Piece[] {
  if (contract.isProportional) return [];
  const converted = contract.sensitivities.slice(contract.links.length).map(({ riskFactor, delta }): Piece => {
    const cash = remembered(outrights, riskFactor, () => outrightOn(riskFactor, contract.timeMs));
    return ["currency", { contract: cash, quantity: (quantity * delta) / cash.sensitivities[0].delta }];
  });
  return [
    ...partsByKind(contract).map((part): Piece => [part.kind, { contract: part.contract, quantity }]),
    ...converted,
  ];
}

/** Adds the holding less its pieces. With one kind of factor, all of that is the kind's. */
function withRemainder(holding: Holding, pieces: readonly Piece[]): Piece[] {
  const { contract } = holding;
  const kinds = new Set(contract.links.map((link) => contract.roleOf(link).kind));
  if (contract.factors.length > contract.links.length) kinds.add("currency");
  const rest = kinds.size === 1 ? [...kinds][0] : "other";
  // Such a piece would be added and taken away again.
  const apart = pieces.filter(([kind]) => kind !== rest);
  return [
    ...apart,
    [rest, holding],
    ...apart.map(([, piece]): Piece => [rest, { ...piece, quantity: -piece.quantity }]),
  ];
}
