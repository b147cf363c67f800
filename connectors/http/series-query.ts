import { z } from "zod";
import { text } from "../../src/config/values.js";
import type { Engine } from "../../src/engine/engine.js";
import type { SeriesKey } from "../../src/engine/events.js";
import { choose } from "../../src/engine/reports/selection.js";

/** Strict, because a misspelt filter would otherwise answer with the figures of some other series. */
export const seriesQuery = z
  .strictObject({ portfolio: text, model: text, confidence: z.coerce.number(), horizon: text })
  .partial();

/** @throws Refusal for a name that is not in the config, since an empty answer would read as no risk. */
export function checkSeries({ desk }: Engine, filter: Partial<SeriesKey>): void {
  if (filter.portfolio !== undefined) desk.books.named(filter.portfolio);
  choose(desk, filter);
}
