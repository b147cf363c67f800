import type { Catalogue } from "../instruments/catalogue.js";
import type { SensitivityName } from "../instruments/sensitivities/names.js";
import { type Slope, slopesOf } from "../instruments/sensitivities/of-unit.js";
import type { Contributor } from "../limits/alert.js";
import type { LimitScope } from "../limits/limit.js";
import type { Holdings } from "../portfolio/holdings.js";
import { keyRatesOf, totalOf } from "../portfolio/sensitivities.js";
import { listed } from "../wording.js";

export interface SensitivitySize {
  /** Of the holdings for which it is known. */
  readonly value: number;
  /** By symbol, and positive for those that add to the size. */
  parts(): Contributor[];
  /** Of the largest key rate, such as `USD 10Y`. */
  readonly place: string | undefined;
  readonly omission: string | undefined;
}

/** The absolute value of a sensitivity within a limit's scope. Of key rates, it is the largest's. */
export function sizeOf(
  holdings: Holdings,
  name: SensitivityName,
  scope: LimitScope,
  instruments: Catalogue,
): SensitivitySize {
  const { underlying } = scope;
  // A chain's root stands for all of its futures.
  const isOnUnderlying = (symbol: string): boolean =>
    underlying === undefined || symbol === underlying || instruments.chainOf(symbol)?.root === underlying;
  const known = holdings.filter(({ contract }) => slopesOf(contract, name));
  const unknown = holdings.filter(({ contract }) => !slopesOf(contract, name) && isOnUnderlying(contract.underlying));
  const largest = name === "keyRateDv01" ? largestKeyRate(known, scope) : undefined;
  const counts = (slope: Slope): boolean =>
    isOnUnderlying(slope.underlying) && isWithin(largest ?? scope, slope.pillar);
  const total = totalOf(known, name, counts) ?? 0;
  const symbols = unknown.map(({ contract }) => contract.symbol);
  return {
    value: Math.abs(total),
    parts: () =>
      known
        .map((holding) => ({
          symbol: holding.contract.symbol,
          amount: Math.sign(total) * (totalOf([holding], name, counts) ?? 0),
        }))
        .filter(({ amount }) => amount !== 0),
    place: largest && `${largest.curve} ${largest.tenor}`,
    omission: symbols.length > 0 ? `the ${name} of ${listed(symbols)} is unknown` : undefined,
  };
}

function isWithin({ curve, tenor }: LimitScope, pillar: Slope["pillar"]): boolean {
  return (curve === undefined || curve === pillar?.curve) && (tenor === undefined || tenor === pillar?.tenor);
}

function largestKeyRate(holdings: Holdings, scope: LimitScope): Slope["pillar"] {
  return Object.entries(keyRatesOf(holdings) ?? {})
    .flatMap(([curve, tenors]) => Object.entries(tenors).map(([tenor, amount]) => ({ curve, tenor, amount })))
    .filter((pillar) => isWithin(scope, pillar))
    .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount))
    .at(0);
}
