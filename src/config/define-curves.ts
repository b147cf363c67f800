import type { ProxyDefinition } from "../instruments/catalogue.js";
import {
  type CurveDefinition,
  meanDaysOf,
  parseTerm,
  paysCoupons,
  type Tenor,
} from "../instruments/rates/curve-definition.js";
import { compareText } from "../portfolio/holdings.js";
import type { Path } from "./faults.js";
import type { Config } from "./schema.js";

/** Nearer than this, a tenor in days and one in months fall on one date in some months. */
const MIN_DAYS_APART = 3;
const MAX_TENOR_DAYS = 36_525;

export function defineCurves(config: Config, refuse: (path: Path, message: string) => void): CurveDefinition[] {
  return Object.entries(config.curves ?? {})
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, { quotes, tenors: symbols, currency: given }]) => {
      const refuseTenor = (tenor: string, message: string): void => refuse(["curves", name, "tenors", tenor], message);
      const tenors = Object.entries(symbols).flatMap(([tenor, quoted]): Tenor[] => {
        const term = parseTerm(tenor);
        if (term && meanDaysOf(term) <= MAX_TENOR_DAYS) return [{ tenor, symbol: quoted, ...term }];
        refuseTenor(tenor, "expected a tenor of up to 100 years, such as 1D, 6W, 3M or 10Y");
        return [];
      });
      tenors.sort((a, b) => meanDaysOf(a) - meanDaysOf(b));
      for (const [k, tenor] of tenors.entries()) {
        const fault = tenorFault(tenor, tenors.slice(0, k), quotes);
        if (fault) refuseTenor(tenor.tenor, fault);
      }
      return { name, quotes, currency: given ?? currencyNamedIn(name, config) ?? config.currency, tenors };
    });
}

function tenorFault(own: Tenor, shorter: readonly Tenor[], quotes: CurveDefinition["quotes"]): string | undefined {
  const twin = shorter.find(({ symbol: other }) => other === own.symbol);
  if (twin) return `${own.symbol} is already the symbol of ${twin.tenor}`;
  const close = shorter.find(
    (other) => meanDaysOf(own) - meanDaysOf(other) < (own.months === other.months ? 1 : MIN_DAYS_APART),
  );
  if (close) return `can fall on the same date as ${close.tenor}: keep one of them`;
  const isOdd = own.days > 366 || (paysCoupons(own) && own.months % 6 !== 0);
  return quotes === "par" && isOdd ? "a par yield beyond a year needs a whole number of half years" : undefined;
}

/** As in `EUR`, `eur-ois` or `GOV_JPY`. */
function currencyNamedIn(name: string, { currency: home, exchangeRates }: Config): string | undefined {
  const known = new Set([home, "CNH", ...Object.keys(exchangeRates), ...Intl.supportedValuesOf("currency")]);
  const words = name.toUpperCase().split(/[^A-Z]+/);
  // Run together, as in `EURIBOR`, only the most traded are taken for currencies: `CDS` and `ALLOY` name none.
  return words.find((word) => known.has(word)) ?? /^(USD|EUR|JPY|GBP|CHF|CAD|AUD|NZD|CNY)/.exec(words[0])?.[0];
}

/** For each tenor's symbol, the curve's other tenors, the nearest in ratio first. */
export function neighboursOf(curves: readonly CurveDefinition[]): Map<string, ProxyDefinition[]> {
  const entries = curves.flatMap(({ tenors }) =>
    tenors.map((own): [string, ProxyDefinition[]] => {
      const distance = (other: Tenor): number => Math.abs(Math.log(meanDaysOf(other) / meanDaysOf(own)));
      const others = tenors.filter((other) => other !== own).sort((a, b) => distance(a) - distance(b));
      return [own.symbol, others.map((other) => ({ symbol: other.symbol, beta: 1 }))];
    }),
  );
  return new Map(entries.filter(([, others]) => others.length > 0));
}
