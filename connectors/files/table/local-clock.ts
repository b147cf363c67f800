import { IANAZone } from "luxon";
import { DAY_MS, MINUTE_MS } from "../../../src/market/time.js";

/** Clocks change on a quarter of an hour. */
const CHANGE_STEP_MS = 15 * MINUTE_MS;
const MAX_CACHED_OFFSETS = 100_000;
const LATE_ROW_MS = MINUTE_MS;

/** Turns one file's clock times into instants, row after row. */
export class LocalClock {
  private readonly zone: IANAZone;
  private readonly offsetsMs = new Map<number, number>();
  private previousMs = Number.NEGATIVE_INFINITY;
  /** Steps forward in time less steps back: negative in a file that is newest first. */
  private trend = 0;

  constructor(
    zoneName: string,
    private readonly onRepeatedHour: () => void,
  ) {
    this.zone = IANAZone.create(zoneName);
  }

  /** Undefined for a time that the clocks skipped. */
  instantOf(wallMs: number): number | undefined {
    const dayMs = Math.floor(wallMs / DAY_MS) * DAY_MS;
    const beforeMs = this.offsetAt(dayMs - DAY_MS);
    const afterMs = this.offsetAt(dayMs + 2 * DAY_MS);
    const timeMs = beforeMs === afterMs ? wallMs - beforeMs : this.nearChange(wallMs, [beforeMs, afterMs]);
    if (timeMs === undefined) return undefined;
    this.trend += Math.sign(timeMs - this.previousMs);
    this.previousMs = timeMs;
    return timeMs;
  }

  /** Of the two instants in an hour that comes twice, the nearer that keeps the rows going their way. */
  private nearChange(wallMs: number, offsetsMs: readonly number[]): number | undefined {
    const [earlierMs, laterMs] = offsetsMs
      .filter(
        (offsetMs) => this.offsetAt(Math.floor((wallMs - offsetMs) / CHANGE_STEP_MS) * CHANGE_STEP_MS) === offsetMs,
      )
      .map((offsetMs): number | undefined => wallMs - offsetMs);
    if (earlierMs === undefined || laterMs === undefined) return earlierMs;
    this.onRepeatedHour();
    if (this.trend > 0) return earlierMs >= this.previousMs - LATE_ROW_MS ? earlierMs : laterMs;
    return laterMs <= this.previousMs + LATE_ROW_MS ? laterMs : earlierMs;
  }

  private offsetAt(timeMs: number): number {
    let offsetMs = this.offsetsMs.get(timeMs);
    if (offsetMs === undefined) {
      if (this.offsetsMs.size >= MAX_CACHED_OFFSETS) this.offsetsMs.clear();
      offsetMs = Math.round(this.zone.offset(timeMs) * MINUTE_MS);
      this.offsetsMs.set(timeMs, offsetMs);
    }
    return offsetMs;
  }
}
