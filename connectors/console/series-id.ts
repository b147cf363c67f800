import type { SeriesKey } from "../../src/engine/events.js";
import { idOf } from "../../src/limits/alert.js";

export function seriesId({ portfolio, model, confidence, horizon }: SeriesKey): string {
  return idOf(portfolio, model, confidence, horizon);
}
