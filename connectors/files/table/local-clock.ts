import { ZoneClock } from "../../../src/market/hours/zone-clock.js";
import { MINUTE_MS } from "../../../src/market/time.js";

const LATE_ROW_MS = MINUTE_MS;

/** Turns one file's clock times into instants, row after row. */
export class LocalClock {
  private readonly zone: ZoneClock;
  private previousMs = Number.NEGATIVE_INFINITY;
  /** Steps forward in time less steps back: negative in a file that is newest first. */
  private trend = 0;

  constructor(
    zoneName: string,
    private readonly onRepeatedHour: () => void,
  ) {
    this.zone = new ZoneClock(zoneName);
  }

  /** Undefined for a time that the clocks skipped. */
  instantOf(wallMs: number): number | undefined {
    const offsetMs = this.zone.steadyOffsetMs(wallMs);
    const timeMs = offsetMs === undefined ? this.nearChange(wallMs) : wallMs - offsetMs;
    if (timeMs === undefined) return undefined;
    this.trend += Math.sign(timeMs - this.previousMs);
    this.previousMs = timeMs;
    return timeMs;
  }

  /** Of the two instants in an hour that comes twice, the nearer that keeps the rows going their way. */
  private nearChange(wallMs: number): number | undefined {
    const instantsMs = this.zone.instantsNearChange(wallMs);
    if (instantsMs.length < 2) return instantsMs.at(0);
    const [earlierMs, laterMs] = instantsMs;
    this.onRepeatedHour();
    if (this.trend > 0) return earlierMs >= this.previousMs - LATE_ROW_MS ? earlierMs : laterMs;
    return laterMs <= this.previousMs + LATE_ROW_MS ? laterMs : earlierMs;
  }
}
