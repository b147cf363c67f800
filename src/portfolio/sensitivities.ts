import type { SensitivityName } from "../instruments/sensitivities/names.js";
import { priceLinksOf, type Slope, slopesOf } from "../instruments/sensitivities/of-unit.js";
import { daysOf } from "../instruments/sensitivities/tenor-days.js";
import { remembered } from "../math/remembered.js";
import { compareText, type Holdings } from "./holdings.js";

/** By curve and then by tenor, the shortest first. */
export type KeyRates = Readonly<Record<string, Readonly<Record<string, number>>>>;

/** In the units of `SENSITIVITY_UNITS`. One that is unknown for any holding is absent. */
export interface Sensitivities extends Partial<Readonly<Record<Exclude<SensitivityName, "keyRateDv01">, number>>> {
  readonly keyRateDv01?: KeyRates;
}

export function sensitivitiesOf(holdings: Holdings): Sensitivities {
  return {
    delta: totalOf(holdings, "delta"),
    gamma: totalOf(holdings, "gamma"),
    vega: totalOf(holdings, "vega"),
    theta: totalOf(holdings, "theta"),
    dv01: totalOf(holdings, "dv01"),
    keyRateDv01: keyRatesOf(holdings),
    spreadDv01: totalOf(holdings, "spreadDv01"),
  };
}

/** @param counts Which of the slopes to add up, if not all. */
export function totalOf(
  holdings: Holdings,
  name: SensitivityName,
  counts?: (slope: Slope) => boolean,
): number | undefined {
  let total = 0;
  for (const { contract, quantity } of holdings) {
    // Every scrape adds up the deltas of every book of shares.
    if (name === "delta" && !counts && contract.ownPrice && contract.isPriced) {
      total += quantity * Math.abs(contract.value);
      continue;
    }
    const slopes = slopesOf(contract, name);
    if (!slopes) return undefined;
    for (const slope of slopes) if (counts?.(slope) ?? true) total += quantity * slope.amount;
  }
  return total;
}

export function keyRatesOf(holdings: Holdings): KeyRates | undefined {
  const curves = new Map<string, Map<string, number>>();
  for (const { contract, quantity } of holdings) {
    const slopes = slopesOf(contract, "keyRateDv01");
    if (!slopes) return undefined;
    for (const { pillar, amount } of slopes) {
      if (!pillar) continue;
      const tenors = remembered(curves, pillar.curve, () => new Map());
      tenors.set(pillar.tenor, (tenors.get(pillar.tenor) ?? 0) + quantity * amount);
    }
  }
  return Object.fromEntries(
    [...curves]
      .sort(([a], [b]) => compareText(a, b))
      .map(([curve, tenors]) => [curve, Object.fromEntries([...tenors].sort(([a], [b]) => daysOf(a) - daysOf(b)))]),
  );
}

/** The holdings whose delta is to each underlying, by its symbol. */
export function byUnderlying(holdings: Holdings): [underlying: string, Holdings][] {
  const groups = new Map<string, Holdings[number][]>();
  for (const holding of holdings) {
    const { contract } = holding;
    if (contract.isExpired) continue;
    for (const { quote } of priceLinksOf(contract)) remembered(groups, quote.symbol, () => []).push(holding);
  }
  return [...groups].sort(([a], [b]) => compareText(a, b));
}
