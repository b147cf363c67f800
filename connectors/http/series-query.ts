import { z } from "zod";
import { text } from "../../src/config-values.js";

/** Strict, because a misspelt filter would otherwise answer with the figures of some other series. */
export const seriesQuery = z
  .strictObject({ portfolio: text, model: text, confidence: z.coerce.number(), horizon: text })
  .partial();
