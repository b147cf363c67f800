import type { Queries } from "../../engine/queries/queries.js";
import type { Clock, TickRules } from "../../market/bars/bar-builder.js";
import { DAY_MS, HOUR_MS } from "../../market/time.js";

/** A feed that starts further back than this is a recording, unless the store has seen a live one. */
const REPLAY_AGE_MS = 7 * DAY_MS;
/** A recording that comes this near to the present has caught up with it, as a topic read from its start does. */
const PRESENT_MS = HOUR_MS;

/** Tells a live feed from a recording. */
export class FeedClock {
  /** What the ticks of this run have shown. */
  private shown: Clock | undefined;

  /** @param earliestMs And `latestMs`: the event times that one batch spans. */
  noteTicks(earliestMs: number, latestMs: number, nowMs: number): void {
    this.shown ??= nowMs - earliestMs > REPLAY_AGE_MS ? "replay" : "live";
    if (nowMs - latestMs <= PRESENT_MS) this.shown = "live";
  }

  /** What the engine should be told, if it does not know. Only the config makes a store forget a live feed. */
  news({ feeds: { clock: stored } }: Queries, rules: TickRules): Clock | undefined {
    const clock = rules.clock ?? (stored === "live" ? stored : this.shown);
    return clock === stored ? undefined : clock;
  }

  /** Before any tick, the history stands for the feed. */
  inForce(engine: Queries, rules: TickRules, nowMs: number): Clock {
    const isHistoryOld = nowMs - (engine.lastBar?.endMs ?? nowMs) > REPLAY_AGE_MS;
    return this.news(engine, rules) ?? engine.feeds.clock ?? (isHistoryOld ? "replay" : "live");
  }
}
