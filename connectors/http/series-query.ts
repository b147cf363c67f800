import { z } from "zod";
import { text } from "../../src/config-values.js";
import type { Engine } from "../../src/engine/engine.js";
import type { SeriesKey } from "../../src/engine/events.js";
import { choose } from "../../src/engine/queries/selection.js";

/** Strict, because a misspelt filter would otherwise answer with the figures of some other series. */
export const seriesQuery = z
  .strictObject({ portfolio: text, model: text, confidence: z.coerce.number(), horizon: text })
  .partial();

/** @throws Refusal for a name that is not in the config, since an empty answer would read as no risk. */
export function checkSeries({ parts }: Engine, filter: Partial<SeriesKey>): void {
  if (filter.portfolio !== undefined) parts.books.named(filter.portfolio);
  choose(parts, filter);
}
