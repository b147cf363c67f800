import type { Definition } from "../../definition/definition.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { BarDeadlines } from "../../engine/queries/reports.js";
import { formatTime, SECOND_MS } from "../../market/time.js";
import { listed } from "../../wording.js";
import { maxLagOf } from "./lag.js";
import type { Fault, Moment } from "./source-faults.js";
import type { Sources } from "./sources.js";

/** However old the event time, a feed that has just started or just closed a bar is not yet worth an alert. */
const GRACE_MS = 15 * SECOND_MS;

export interface LatestTick {
  /** Its event time, and the wall clock's when it came. */
  readonly timeMs: number;
  readonly atMs: number;
}

/** Notices that bars have stopped while the market is open, whatever the sources say of themselves. */
export class Silence {
  private lastBar: { readonly endMs: number | undefined; readonly atMs: number } | undefined;
  /** Of the bar after the last, under the config in which they were worked out. */
  private deadlines: (BarDeadlines & { readonly definition: Definition }) | undefined;

  fault(engine: Queries, sources: Sources, latestTick: LatestTick | undefined, moment: Moment): Fault | undefined {
    const { nowMs, rules } = moment;
    const { definition } = engine;
    const endMs = engine.lastBar?.endMs;
    if (!this.lastBar || this.lastBar.endMs !== endMs) {
      this.lastBar = { endMs, atMs: nowMs };
      this.deadlines = undefined;
    }
    if (this.deadlines?.definition !== definition)
      this.deadlines = { definition, ...engine.barDeadlines(endMs ?? this.lastBar.atMs) };
    const eventTimeMs = latestTick && endMs !== undefined ? latestTick.timeMs + (nowMs - latestTick.atMs) : nowMs;
    const isOverdue = endMs !== undefined && nowMs > overdueAfterMs(endMs, this.deadlines, sources, moment);
    const graceMs = Math.max(Math.min(GRACE_MS, definition.staleAfterMs), rules.idleTimeoutMs + rules.latenessMs);
    const isPastGrace = nowMs - this.lastBar.atMs >= graceMs;
    const isSilent = isPastGrace && eventTimeMs - rules.latenessMs >= this.deadlines.staleMs;
    if (!isSilent && !isOverdue) return undefined;
    const names = listed(sources.ofTicks.map(({ traits }) => traits.name));
    const message = `No bar has closed ${endMs === undefined ? "yet" : `since ${formatTime(endMs)}`}, though the market is open (ticks come from ${names})`;
    return { key: "silence", message, severity: isSilent ? "critical" : undefined, lapse: { reason: message } };
  }
}

/** On the wall clock. Until a source has closed a bar since it connected, its quiet is no sign of a quiet market. */
function overdueAfterMs(lastBarMs: number, deadlines: BarDeadlines, sources: Sources, moment: Moment): number {
  const { clock, rules, market } = moment;
  if (clock === "replay") return Number.POSITIVE_INFINITY;
  const lateMs = deadlines.nextBarMs + maxLagOf(rules, market.grid.barMs);
  const isProven = sources.ofTicks.some(({ connection }) => connection.sinceMs < lastBarMs);
  // A day without a daily price may be a holiday.
  return isProven || market.grid.isDaily ? Math.max(lateMs, deadlines.staleMs + rules.latenessMs) : lateMs;
}
