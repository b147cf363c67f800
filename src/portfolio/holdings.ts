import type { Contract } from "../instruments/contract.js";

export interface Holding {
  readonly contract: Contract;
  /** In units as they were before any split. */
  readonly quantity: number;
}

/** Sorted by symbol, with none repeated and none flat, so that the order of the input never reaches a sum. */
export type Holdings = readonly Holding[];

/** By UTF-16 code unit, which is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Buying and selling 0.1 + 0.2 − 0.3 leaves rounding error, not a position. */
export const DUST = 1e-12;

export function combine(...parts: readonly Holdings[]): Holdings {
  const totals = new Map<string, { contract: Contract; quantity: number; turnover: number }>();
  for (const { contract, quantity } of parts.flat()) {
    const total = totals.get(contract.symbol) ?? { contract, quantity: 0, turnover: 0 };
    total.quantity += quantity;
    total.turnover += Math.abs(quantity);
    totals.set(contract.symbol, total);
  }
  return [...totals.values()]
    .filter(({ quantity, turnover }) => Math.abs(quantity) > DUST * turnover)
    .map(({ contract, quantity }) => ({ contract, quantity }))
    .sort((a, b) => compareText(a.contract.symbol, b.contract.symbol));
}

export function scaled(holdings: Holdings, factor: number): Holdings {
  return holdings.map(({ contract, quantity }) => ({ contract, quantity: quantity * factor }));
}

export function gainOf(holdings: Holdings): number {
  let gain = 0;
  for (const { contract, quantity } of holdings) gain += quantity * contract.gain;
  return gain;
}

/** Whether the last bar moved the prices of at least half the gross exposure. */
export function hasMostlyMoved(holdings: Holdings): boolean {
  let movedLessStill = 0;
  for (const { contract, quantity } of holdings) {
    const hasMoved = contract.links.some(({ quote }) => quote.move);
    movedLessStill += (hasMoved ? 1 : -1) * Math.abs(quantity * contract.exposure);
  }
  return movedLessStill >= 0;
}

/** A size that is never zero. An instrument in price differences has no exposure at a price of zero. */
export function grossOf(holdings: Holdings): number {
  const total = (sizeOf: (contract: Contract) => number): number =>
    holdings.reduce((sum, { contract, quantity }) => sum + Math.abs(quantity * sizeOf(contract)), 0);
  return total(({ exposure }) => exposure) || total(grossDeltaOf) || 1;
}

function grossDeltaOf({ pricingSensitivities }: Contract): number {
  return pricingSensitivities.reduce((sum, { delta }) => sum + Math.abs(delta), 0);
}

export interface Valuation {
  readonly value: number;
  /** Of the delta-equivalent exposures. */
  readonly gross: number;
  readonly net: number;
}

/** Undefined while any holding has no price. */
export function valuationOf(holdings: Holdings): Valuation | undefined {
  let value = 0;
  let gross = 0;
  let net = 0;
  for (const { contract, quantity } of holdings) {
    if (contract.isExpired) continue;
    if (!contract.isPriced) return undefined;
    value += quantity * contract.value;
    gross += Math.abs(quantity * contract.exposure);
    net += quantity * contract.exposure;
  }
  return { value, gross, net };
}

/** By more than the rounding of splits and of fractional fills. */
export function differ(held: Holdings, stated: Holdings): boolean {
  const largest = held.reduce((size, { quantity }) => Math.max(size, Math.abs(quantity)), 0);
  return combine(stated, scaled(held, -1)).some(({ quantity }) => Math.abs(quantity) > 1e-12 * largest);
}
