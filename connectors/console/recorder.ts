import type { Definition } from "../../src/definition/definition.js";
import type { MonitorEvent, RiskEvent, SeriesKey } from "../../src/engine/events.js";
import { tailProbabilityOf } from "../../src/risk/forecast.js";
import { Chronicle } from "./chronicle.js";
import { groupBy } from "./group-by.js";
import { seriesId } from "./series-id.js";

export const MAX_CHARTED_SERIES = 24;
/** More than the longest horizon. Only a book that is never scored gets this far. */
const MAX_OPEN_BANDS = 10_000;

interface Recording {
  readonly key: SeriesKey;
  readonly chronicle: Chronicle;
  /** By the time of each forecast since the last outcome. */
  readonly bands: Map<string, Pick<RiskEvent, "varLow" | "varHigh">>;
}

/** Follows a replay's events, and keeps the outcomes of the series that its report will chart. */
export class Recorder {
  readonly recordings = new Map<string, Recording>();

  constructor(definition: Definition) {
    for (const key of seriesByRank(definition)) {
      if (this.recordings.size === MAX_CHARTED_SERIES) break;
      const chronicle = new Chronicle(tailProbabilityOf(key.confidence));
      this.recordings.set(seriesId(key), { key, chronicle, bands: new Map() });
    }
  }

  take(events: readonly MonitorEvent[]): void {
    for (const event of events) {
      if (event.type === "alert") continue;
      const recording = this.recordings.get(seriesId(event));
      if (!recording) continue;
      const { chronicle, bands } = recording;
      if (event.type === "outcome") {
        const { time, forecastTime, pnl, es } = event;
        chronicle.add({ timeMs: Date.parse(time), pnl, var: event.var, es, ...bands.get(forecastTime) });
        bands.clear();
      } else if (!event.provisional) {
        if (bands.size === MAX_OPEN_BANDS) bands.clear();
        bands.set(event.time, { varLow: event.varLow, varHigh: event.varHigh });
      }
    }
  }
}

/** From the top of the hierarchy down, with the official model before its challengers. */
export function* seriesByRank(definition: Definition): Generator<SeriesKey> {
  const { portfolios, officialModel, confidences, horizons } = definition;
  const models = new Set([officialModel, ...definition.models.map(({ name }) => name)]);
  const children = groupBy(portfolios, ({ parent }) => parent);
  for (let books = children.get(undefined) ?? []; books.length > 0; ) {
    for (const { name: portfolio } of books)
      for (const { label: horizon } of horizons)
        for (const confidence of confidences)
          for (const model of models) yield { portfolio, model, confidence, horizon };
    books = books.flatMap(({ name }) => children.get(name) ?? []);
  }
}
