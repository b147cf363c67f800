import { z } from "zod";
import { symbol } from "../config-values.js";
import { CURVE_QUOTES } from "../instruments/rates/curve-definition.js";
import { currency } from "./instruments.js";
import { session } from "./session.js";

export const curve = z.strictObject({
  quotes: z.enum(CURVE_QUOTES),
  tenors: z.record(z.string(), symbol).refine((tenors) => Object.keys(tenors).length > 0, "must name a tenor"),
  currency: currency.optional(),
  session: session.optional(),
});
