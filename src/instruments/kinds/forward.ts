import { z } from "zod";
import { name, positiveAmount } from "../../config-values.js";
import { optional } from "../../schema/modifiers.js";
import { number, text } from "../../schema/scalars.js";
import type { FactorRole, InstrumentKind } from "../product.js";
import type { CurveDefinition } from "../rates/curve-definition.js";
import { date } from "../rates/dates.js";
import { byParity, type CurrencyLeg } from "../rates/exchange.js";
import { YieldCurve } from "../rates/yield-curve.js";

const CURRENCY: FactorRole = { kind: "currency", step: 1 };

const currency = z.string().regex(/^[A-Z0-9]{3,8}$/, "expected a currency code in capitals, such as USD");

const config = z
  .strictObject({
    buy: currency,
    sell: currency,
    rate: positiveAmount,
    date,
    buyCurve: name.optional(),
    sellCurve: name.optional(),
  })
  .refine(({ buy, sell }) => buy !== sell, { path: ["sell"], error: "must differ from buy" });

/** 1 of the currency `buy`, for `rate` of the currency `sell` on the date. It is priced in the books' currency. */
export const forward: InstrumentKind<typeof config> = {
  config,
  stored: { buy: text, sell: text, rate: number, date: number, buyCurve: optional(text), sellCurve: optional(text) },
  product(terms, symbol, descriptions) {
    const { buy, sell, rate } = terms;
    const { exchangeRates = [] } = descriptions.definitionOf(symbol);
    const found = [
      curveFor(buy, terms.buyCurve, "buyCurve", descriptions.curves),
      curveFor(sell, terms.sellCurve, "sellCurve", descriptions.curves),
    ];
    const [buyCurve, sellCurve] = found.map((curve) => (typeof curve === "object" ? YieldCurve.of(curve) : undefined));
    const curves = [...new Set([buyCurve, sellCurve])].filter((curve) => curve !== undefined);
    const rates = exchangeRates.map(([, quoted]) => quoted.symbol);
    const legOf = (code: string, curve: YieldCurve | undefined): CurrencyLeg => {
      const place = exchangeRates.findIndex(([of]) => of === code);
      return {
        rate: place < 0 ? undefined : { place, inverted: exchangeRates[place][1].inverted },
        discount: curve && { curve, offset: rates.length + (curve === curves[0] ? 0 : curves[0].symbols.length) },
      };
    };
    const lacking = [...(buyCurve ? [] : [buy]), ...(sellCurve ? [] : [sell])];
    const exchange = {
      bought: legOf(buy, buyCurve ?? sellCurve),
      sold: legOf(sell, sellCurve ?? buyCurve),
      rate,
      date: terms.date,
      caveat:
        lacking.length > 0
          ? `there is no curve for ${lacking.join(" or ")}, so the forward rate is taken to be the spot rate`
          : undefined,
    };
    return {
      noun: "a forward",
      factors: [...rates, ...curves.flatMap(({ symbols }) => symbols)],
      roles: [...rates.map(() => CURRENCY), ...curves.flatMap(({ roles }) => roles)],
      currencies: [buy, sell],
      underlying: symbol,
      isOutright: false,
      isLinear: false,
      isNearlyLinear: true,
      termsInShares: [],
      payoffTerms: [buy, sell, rate, terms.date, exchangeRates],
      faults: (moveKindOf) => [
        ...found.filter((curve) => typeof curve === "string"),
        ...rates.flatMap((of) => (moveKindOf(of).admits(0) ? [`its exchange rate ${of} must be a plain price`] : [])),
      ],
      pricer: (_, { calendar }) => byParity(exchange, calendar),
    };
  },
};

/** The one that the terms name, or that has the currency's name, or its only one. Text says why there is none. */
function curveFor(
  code: string,
  named: string | undefined,
  key: string,
  curves: readonly CurveDefinition[],
): CurveDefinition | string | undefined {
  const own = curves.filter((curve) => curve.currency === code);
  const curve = own.find((other) => other.name === (named ?? code));
  if (curve) return curve;
  if (named !== undefined) return `there is no curve ${named} in ${code} under curves`;
  return own.length > 1 ? `${code} has several curves: name one as ${key}` : own[0];
}
