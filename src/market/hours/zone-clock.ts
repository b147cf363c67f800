import { IANAZone } from "luxon";
import { DAY_MS, MINUTE_MS } from "../time.js";

/** Clocks change on a quarter of an hour. */
const CHANGE_STEP_MS = 15 * MINUTE_MS;
const MAX_CACHED_OFFSETS = 100_000;

/** The clocks of one time zone. A wall time is what they show, written as if it were UTC. */
export class ZoneClock {
  private readonly zone: IANAZone;
  private readonly offsetsMs = new Map<number, number>();

  constructor(zoneName: string) {
    this.zone = IANAZone.create(zoneName);
  }

  /** Undefined within a day or two of a change of clocks. */
  steadyOffsetMs(wallMs: number): number | undefined {
    const beforeMs = this.offsetNear(wallMs, -1);
    return beforeMs === this.offsetNear(wallMs, 2) ? beforeMs : undefined;
  }

  /** Near a change of clocks: none for a time that they skipped, and two, in order, for one that they showed twice. */
  instantsNearChange(wallMs: number): number[] {
    return [this.offsetNear(wallMs, -1), this.offsetNear(wallMs, 2)]
      .filter(
        (offsetMs) => this.offsetAt(Math.floor((wallMs - offsetMs) / CHANGE_STEP_MS) * CHANGE_STEP_MS) === offsetMs,
      )
      .map((offsetMs) => wallMs - offsetMs);
  }

  private offsetNear(wallMs: number, days: number): number {
    return this.offsetAt((Math.floor(wallMs / DAY_MS) + days) * DAY_MS);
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
