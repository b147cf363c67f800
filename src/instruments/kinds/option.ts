import { optionFaults } from "../options/option-faults.js";
import { optionPricer } from "../options/option-pricer.js";
import { type OptionModel, type OptionTerms, optionConfig, STORED_OPTION } from "../options/option-terms.js";
import { impliedFactor, ownVolatility } from "../options/own-quotes.js";
import { neighboursOn, Surface } from "../options/surface.js";
import { type Option, type Valuation, valuationOf } from "../options/valuation.js";
import { constantVolatility, unitDoubt, type Volatility, volatilityOfFactor } from "../options/volatility.js";
import { type Descriptions, type FactorRole, type InstrumentKind, PRICE, type Product } from "../product.js";

/** A call or a put, European or American, on a plain price or a future. */
export const option: InstrumentKind<typeof optionConfig> = {
  config: optionConfig,
  stored: STORED_OPTION,
  product(terms, symbol, descriptions) {
    const { underlying, exercise = "european" } = terms;
    const model = terms.model ?? usualModelOf(underlying, descriptions);
    const priced = optionOf(terms, model, descriptions);
    const { factors, scale, volatilityOf, ...sourcing } = sourceOf(terms, symbol, priced);
    const point = priced.claim.isNormal ? 1 : 0.01;
    return {
      noun: "an option",
      factors: [underlying, ...factors],
      roles: [PRICE, ...factors.map((): FactorRole => ({ kind: "volatility", step: point / scale }))],
      ...sourcing,
      underlying,
      isOutright: false,
      isLinear: false,
      termsInShares: [underlying, terms.strike],
      payoffTerms: [underlying, terms.expiry, terms.type, terms.strike, exercise],
      isNeverNegative: () => true,
      faults: () => optionFaults(terms, model, descriptions),
      pricer(calendarOf, { sharesOn }) {
        const valuation = valuationOf(priced, calendarOf(underlying), (day) => sharesOn(0, day));
        return optionPricer(valuation, volatilityOf(valuation), point);
      },
    };
  },
};

function usualModelOf(underlying: string, descriptions: Descriptions): OptionModel {
  const { differences, terms } = descriptions.definitionOf(underlying);
  if (differences) return "bachelier";
  return terms?.kind === "future" ? "black-76" : "black-scholes";
}

function optionOf(terms: OptionTerms, model: OptionModel, descriptions: Descriptions): Option {
  const { type, strike, rate, expiry, underlying } = terms;
  const isAmerican = terms.exercise === "american";
  const dividendYield = model === "black-scholes" ? terms.dividendYield : rate;
  return {
    claim: { side: type === "call" ? 1 : -1, strike, rate, dividendYield, isNormal: model === "bachelier" },
    expiry,
    isAmerican,
    dividends: isAmerican ? descriptions.definitionOf(underlying).actions.filter(({ dividend }) => dividend > 0) : [],
  };
}

/** The risk factors that give an option its volatility. */
interface Source extends Pick<Product, "factors" | "derived" | "neighboursOf"> {
  /** The volatility for a level of 1. */
  readonly scale: number;
  volatilityOf(valuation: Valuation): Volatility;
}

function sourceOf({ volatility, underlying, strike }: OptionTerms, symbol: string, priced: Option): Source {
  if (typeof volatility === "number")
    return { factors: [], scale: 1, volatilityOf: () => constantVolatility(volatility) };
  if (volatility === "implied") {
    const derived = impliedFactor(symbol, underlying, priced);
    const volatilityOf = (valuation: Valuation): Volatility => ownVolatility(priced, valuation);
    return { factors: [derived.symbol], derived: [derived], scale: 1, volatilityOf };
  }
  const { symbol: quoted, surface = [], unit } = volatility;
  const scale = unit === "percent" ? 0.01 : 1;
  const factors = quoted === undefined ? surface.map((point) => point.symbol) : [quoted];
  const doubtOf = unit === "price" ? undefined : unitDoubt(factors, scale);
  if (quoted !== undefined) return { factors, scale, volatilityOf: () => ({ ...volatilityOfFactor(scale), doubtOf }) };
  return {
    factors,
    scale,
    neighboursOf: neighboursOn(surface),
    volatilityOf: ({ expiryMs }) => Object.assign(new Surface(surface, scale, strike, expiryMs), { doubtOf }),
  };
}
