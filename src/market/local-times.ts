import { ZoneClock } from "./hours/zone-clock.js";
import { readTime } from "./json-message.js";
import { MAX_SYMBOL_LENGTH } from "./ticks.js";
import { HOUR_MS, MINUTE_MS, parseIsoTime } from "./time.js";

/** No tick is taken to be this late. It is well under half an hour, the least by which clocks go back. */
const LATE_TICK_MS = 10 * MINUTE_MS;
const MAX_SYMBOLS = 100_000;

/** Reads a feed's times, of which those without a zone are in the given one. */
export class LocalTimes {
  private readonly zone: ZoneClock;
  /** By symbol, as the partitions of a topic may be read far apart. Only for an hour that comes twice. */
  private readonly latestMs = new Map<string, number>();

  /** @param now Only for a feed whose ticks are read as they happen. */
  constructor(
    zoneName: string,
    private readonly now?: () => number,
  ) {
    this.zone = new ZoneClock(zoneName);
  }

  /** Undefined also for a time that the clocks skipped. */
  read(value: unknown, symbol: unknown): number | undefined {
    const wallMs = typeof value === "string" ? parseIsoTime(`${value}Z`) : undefined;
    if (wallMs === undefined) return readTime(value);
    const offsetMs = this.zone.steadyOffsetMs(wallMs);
    if (offsetMs !== undefined) return wallMs - offsetMs;
    const instantsMs = this.zone.instantsNearChange(wallMs);
    if (instantsMs.length < 2 || typeof symbol !== "string" || symbol.length > MAX_SYMBOL_LENGTH)
      return instantsMs.at(0);
    return this.inRepeatedHour(instantsMs[0], instantsMs[1], symbol);
  }

  /** In doubt it is the earlier: a tick put too early is rejected as late, but one put too late would close bars. */
  private inRepeatedHour(earlierMs: number, laterMs: number, symbol: string): number {
    const knownMs = this.latestMs.get(symbol) ?? earlierMs;
    const latestMs = Math.abs(knownMs - earlierMs) < 3 * HOUR_MS ? knownMs : earlierMs;
    const nowMs = this.now?.() ?? Number.NaN;
    const isNow = (timeMs: number): boolean => Math.abs(nowMs - timeMs) < LATE_TICK_MS;
    const isLater = isNow(laterMs) || (!isNow(earlierMs) && earlierMs < latestMs - LATE_TICK_MS);
    const timeMs = isLater ? laterMs : earlierMs;
    if (this.latestMs.size >= MAX_SYMBOLS) this.latestMs.clear();
    this.latestMs.set(symbol, Math.max(latestMs, timeMs));
    return timeMs;
  }
}
