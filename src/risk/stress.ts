import type { Link } from "../instruments/links.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { cholesky, solveLower, solveUpper } from "../math/matrix/cholesky.js";
import type { Holding, Holdings } from "../portfolio/holdings.js";
import { changeIn, type FactorShocks, volatilityShiftOf } from "./factor-shocks.js";

export interface StressDefinition extends FactorShocks {
  readonly name: string;
  /** Simple returns, or price differences for symbols that are quoted so. */
  readonly shocks: readonly (readonly [symbol: string, move: number])[];
  /** Whether the other symbols move by their expectation given the shocks, or else stay still. */
  readonly propagate: boolean;
}

/** A risk factor's simple return or price difference, if the scenario gives it one. */
export type Moves = (riskFactor: RiskFactor) => number | undefined;

/** What a scenario does to the market. */
export interface Shocked extends FactorShocks {
  readonly moves: Moves;
  /** Whether a symbol's move was given, and so comes before a shock to its curve or to all volatilities. */
  isGiven?(symbol: string): boolean;
  rootOf?(symbol: string): string | undefined;
}

/** By full revaluation, with no time passing. */
export function stressedGain({ contract, quantity }: Holding, shocked: Shocked, timeMs: number): number {
  if (contract.isExpired) return 0;
  const { moves, isGiven, rootOf } = shocked;
  const shift = shocked.volatility && volatilityShiftOf(shocked, contract.underlying, rootOf?.(contract.underlying));
  const ofFactors = contract.factors.map((factor, k) => {
    const link = contract.links.at(k);
    const change = link && changeIn(link, contract, shocked, shift);
    if (link && change !== undefined && !isGiven?.(link.quote.symbol)) return change / contract.levelPerMove(link);
    return moveOf(factor, link, moves);
  });
  return quantity * ((shift && contract.revaluationUnder(shift)) ?? contract.revaluation(timeMs))(ofFactors);
}

/** Of one of a contract's factors. A shock to a quote itself comes before one to the history that stands for it. */
export function moveOf(factor: RiskFactor, link: Link | undefined, moves: Moves): number {
  const own = link && moves(link.quote);
  return link && own !== undefined ? own / link.beta : (moves(factor) ?? 0);
}

export function stressedPnl(holdings: Holdings, shocked: Shocked, timeMs: number): number {
  return holdings.reduce((total, holding) => total + stressedGain(holding, shocked, timeMs), 0);
}

/** E[y | shocks] = H₂₁·H₁₁⁻¹·shocks in log returns, for each symbol of a covariance matrix. Shocks stay as given. */
export function propagatedMoves(
  shocks: ReadonlyMap<string, number>,
  riskFactors: readonly RiskFactor[],
  covariance: Float64Array,
): Map<string, number> {
  const size = riskFactors.length;
  const shocked = [...riskFactors.keys()].filter((i) => shocks.has(riskFactors[i].symbol));
  const factor = Float64Array.from(shocked.flatMap((i) => shocked.map((j) => covariance[i * size + j])));
  const weights = Float64Array.from(shocked, (i) =>
    riskFactors[i].moveKind.fromSimple(shocks.get(riskFactors[i].symbol) ?? 0),
  );
  cholesky(factor, shocked.length, factor);
  solveLower(factor, shocked.length, weights);
  solveUpper(factor, shocked.length, weights);
  const expected = riskFactors.map(({ symbol, moveKind }, i): [string, number] => {
    const move = shocked.reduce((total, j, k) => total + covariance[i * size + j] * weights[k], 0);
    return [symbol, moveKind.toBoundedSimple(move)];
  });
  return new Map([...expected, ...shocks]);
}
