// A desk's sensitivities for one unit. They are to the quotes that it is priced from, whatever history models use.

import { remembered } from "../../math/remembered.js";
import type { Contract } from "../contract.js";
import type { Link } from "../links.js";
import type { Levels } from "../pricer.js";
import type { FactorKind, FactorRole } from "../product.js";
import type { SensitivityName } from "./names.js";

/** The part of a sensitivity that belongs to one underlying, or to one quote of a curve. */
export interface Slope {
  readonly amount: number;
  readonly underlying: string;
  readonly pillar?: FactorRole["pillar"];
}

const ONE_PERCENT = 0.01;
const NONE: readonly Slope[] = [];

const SLOPES: Readonly<Record<SensitivityName, (contract: Contract) => Slope[]>> = {
  // By the price's size, so that a long position's stays positive below zero.
  delta: (contract) => inPrices(contract, (link, price) => contract.slopeIn(link) * Math.abs(price)),
  gamma: (contract) => inPrices(contract, (link, price) => contract.curvatureIn(link) * price ** 2 * ONE_PERCENT),
  vega: (contract) => [
    ...perStep(contract, "volatility", 1),
    { amount: contract.unmodelledVega ?? 0, underlying: contract.underlying },
  ],
  theta: (contract) => [{ amount: contract.dailyTheta(), underlying: contract.underlying }],
  dv01: (contract) => perStep(contract, "rate", -1),
  keyRateDv01: (contract) => perStep(contract, "rate", -1),
  spreadDv01: (contract) => perStep(contract, "spread", -1),
};

/** Each mark makes new levels. */
const known = new WeakMap<Levels, Map<SensitivityName, readonly Slope[]>>();

/** Undefined while it is unknown. It is worked out once for each mark. */
export function slopesOf(contract: Contract, name: SensitivityName): readonly Slope[] | undefined {
  if (contract.isExpired) return NONE;
  if (!contract.isPriced || contract.product.unknownSensitivities?.includes(name)) return undefined;
  if (contract.ownPrice && name !== "delta") return NONE;
  const ofMark = remembered(known, contract.levels, () => new Map());
  const slopes = remembered(ofMark, name, () => SLOPES[name](contract));
  return slopes.every(({ amount }) => Number.isFinite(amount)) ? slopes : undefined;
}

/** A currency that it is priced from counts, so that a forward offsets the cash. One that only converts it does not. */
export function priceLinksOf(contract: Contract): Link[] {
  return linksOfKind(contract, "price", "currency");
}

function inPrices(contract: Contract, amountOf: (link: Link, price: number) => number): Slope[] {
  return priceLinksOf(contract).map((link) => ({
    amount: amountOf(link, contract.levels[link.index]),
    underlying: link.quote.symbol,
  }));
}

function perStep(contract: Contract, kind: FactorKind, direction: 1 | -1): Slope[] {
  return linksOfKind(contract, kind).map((link) => {
    const { step, pillar } = contract.roleOf(link);
    return { amount: direction * step * contract.slopeIn(link), underlying: contract.underlying, pillar };
  });
}

function linksOfKind(contract: Contract, ...kinds: FactorKind[]): Link[] {
  return contract.links.filter((link) => kinds.includes(contract.roleOf(link).kind));
}
