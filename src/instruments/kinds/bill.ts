import { z } from "zod";
import { name } from "../../config-values.js";
import { number, text } from "../../schema/scalars.js";
import type { InstrumentKind } from "../product.js";
import { date } from "../rates/dates.js";
import { perFace } from "../rates/face-value.js";
import { onCurve, spread, storedSpread } from "../rates/on-curve.js";

const config = z.strictObject({ curve: name, maturity: date, spread: spread.optional() });

/** 1 of face, which is paid at maturity. */
export const bill: InstrumentKind<typeof config> = {
  config,
  stored: { curve: text, maturity: number, spread: storedSpread },
  product: (terms, symbol, descriptions) => ({
    ...onCurve(terms, symbol, descriptions, (setting) =>
      perFace(setting, { days: [terms.maturity], amounts: [1] }, () => 0),
    ),
    noun: "a bill",
    payoffTerms: [terms.maturity],
    isNeverNegative: () => true,
  }),
};
