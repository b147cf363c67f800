// What the kinds that are priced on one curve have in common.

import { z } from "zod";
import { symbol } from "../../config-values.js";
import { either, optional } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import type { Pricer } from "../pricer.js";
import type { Descriptions, FactorRole, Product } from "../product.js";
import type { CurveSetting } from "./discounting.js";
import { YieldCurve } from "./yield-curve.js";

const SPREAD_UNITS = { bp: 1e-4, percent: 1e-2, decimal: 1 };

export const spread = z.union(
  [
    z.number().min(-0.1, "is a decimal: write -20bp as -0.002").max(0.5, "is a decimal: write 150bp as 0.015"),
    z.strictObject({ symbol, unit: z.enum(["bp", "percent", "decimal"]) }),
  ],
  "expected a decimal such as 0.015, or { symbol, unit } with a unit of bp, percent or decimal",
);

type SpreadTerms = z.output<typeof spread>;

export const storedSpread: Schema<SpreadTerms | undefined> = optional(
  either(number, record<Exclude<SpreadTerms, number>>({ symbol: text, unit: oneOf("bp", "percent", "decimal") })),
);

export interface CurveTerms {
  readonly curve: string;
  readonly spread?: SpreadTerms;
}

/** All of a product but what it pays. With an unknown curve it has a fault, and is never priced. */
export function onCurve(
  terms: CurveTerms,
  own: string,
  descriptions: Descriptions,
  pricerOn: (setting: CurveSetting) => Pricer,
): Omit<Product, "noun" | "payoffTerms"> {
  const definition = descriptions.curves.find(({ name }) => name === terms.curve);
  const curve = definition && YieldCurve.of(definition);
  const { symbols = [], roles = [] } = curve ?? {};
  const { spread: given = 0 } = terms;
  const unknown = `there is no curve ${terms.curve} under curves`;
  return {
    factors: typeof given === "number" ? symbols : [...symbols, given.symbol],
    roles: typeof given === "number" ? roles : [...roles, spreadRole(given.unit)],
    currency: definition?.currency,
    underlying: own,
    isOutright: false,
    isLinear: false,
    termsInShares: [],
    faults: () => (curve ? [] : [unknown]),
    pricer(_, { calendar }) {
      if (!curve) throw new RangeError(unknown);
      const over = typeof given === "number" ? { constant: given } : { perLevel: SPREAD_UNITS[given.unit] };
      return pricerOn({ curve, spread: over, calendar });
    },
  };
}

function spreadRole(unit: keyof typeof SPREAD_UNITS): FactorRole {
  return { kind: "spread", step: SPREAD_UNITS.bp / SPREAD_UNITS[unit] };
}
