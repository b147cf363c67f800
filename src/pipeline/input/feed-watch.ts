import type { Definition } from "../../definition/definition.js";
import type { FeedHealth } from "../../engine/inputs.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { BarDeadlines } from "../../engine/queries/reports.js";
import type { Notice } from "../../limits/alert.js";
import type { ClosedBars, TickRules } from "../../market/bars/bar-builder.js";
import type { FeedMessage } from "../../market/feed.js";
import { formatTime, MINUTE_MS, SECOND_MS } from "../../market/time.js";
import { listed } from "../../wording.js";

export interface Connection {
  readonly state: "connecting" | "connected" | "down";
  readonly cause?: string;
  /** On the wall clock. */
  readonly sinceMs: number;
}

/** However old the event time, a feed that has just started or just closed a bar is not silent. */
const GRACE_MS = 15 * SECOND_MS;
const BAD_PRICE_MEMORY_MS = 10 * MINUTE_MS;

/** Judges the sources by the wall clock: which are down, and whether bars have stopped while the market is open. */
export class FeedWatch {
  readonly connections: Map<string, Connection>;
  /** The event time of the latest tick that was used, and the wall clock's when it came. */
  latestTick: { readonly timeMs: number; readonly atMs: number } | undefined;
  private lastBar: { readonly endMs: number | undefined; readonly atMs: number } | undefined;
  /** Of the bar after the last, under the config in which they were worked out. */
  private deadlines: (BarDeadlines & { readonly definition: Definition }) | undefined;
  private readonly badPrices = new Map<string, number>();

  constructor(sources: readonly string[], startMs: number) {
    this.connections = new Map(sources.map((source) => [source, { state: "connecting", sinceMs: startMs }]));
  }

  get allConnected(): boolean {
    return [...this.connections.values()].every(({ state }) => state === "connected");
  }

  noteMessage(message: FeedMessage<unknown>, nowMs: number): void {
    const known = this.connections.get(message.source);
    if (message.kind === "connected") this.connections.set(message.source, { state: "connected", sinceMs: nowMs });
    if (message.kind !== "disconnected") return;
    this.connections.set(message.source, {
      state: "down",
      cause: message.cause,
      sinceMs: known?.state === "down" ? known.sinceMs : nowMs,
    });
  }

  noteTicks({ latestUsedMs, rejections }: Omit<ClosedBars, "bars">, engine: Queries, nowMs: number): void {
    if (latestUsedMs > (this.latestTick?.timeMs ?? Number.NEGATIVE_INFINITY))
      this.latestTick = { timeMs: latestUsedMs, atMs: nowMs };
    for (const { reason, symbol } of rejections) {
      if (reason === "non_positive_price" && symbol !== undefined && engine.follows(symbol))
        this.badPrices.set(symbol, nowMs);
    }
  }

  /** How the feeds are, unless the engine already knows. */
  news(engine: Queries, rules: TickRules, nowMs: number): FeedHealth | undefined {
    const health = this.health(engine, rules, nowMs);
    if (engine.outage !== undefined && health.outage === undefined && this.hasMissedNoBar(engine, nowMs))
      return { ...health, isOver: true };
    const known = engine.feedAlerts();
    const isNews =
      known.size !== health.notices.length ||
      health.notices.some(([key, { severity }]) => known.get(key)?.severity !== severity);
    return isNews || (health.outage !== undefined && engine.outage === undefined) ? health : undefined;
  }

  private health(engine: Queries, rules: TickRules, nowMs: number): FeedHealth {
    const notices: [string, Notice][] = [];
    let outage: string | undefined;
    for (const [source, { state, cause, sinceMs }] of this.connections) {
      if (state !== "down") continue;
      const isLasting = nowMs - sinceMs >= rules.idleTimeoutMs;
      const message = `Source ${source} is down: ${cause}`;
      notices.push([`source ${source}`, { kind: "data", severity: isLasting ? "critical" : "warning", message }]);
      if (isLasting) outage ??= message;
    }
    if (this.isSilent(engine, rules, nowMs)) {
      const endMs = engine.lastBar?.endMs;
      const message = `No bar has closed ${endMs === undefined ? "yet" : `since ${formatTime(endMs)}`}, though the market is open`;
      notices.push(["silence", { kind: "data", severity: "critical", message }]);
      outage ??= message;
    }
    for (const [symbol, seenMs] of this.badPrices)
      if (nowMs - seenMs > BAD_PRICE_MEMORY_MS) this.badPrices.delete(symbol);
    if (this.badPrices.size > 0)
      notices.push([
        "prices",
        { kind: "data", severity: "warning", message: nonPositiveAdvice([...this.badPrices.keys()]) },
      ]);
    return { notices, outage };
  }

  private hasMissedNoBar(engine: Queries, nowMs: number): boolean {
    const { lastBar } = engine;
    return this.allConnected && lastBar !== undefined && nowMs < engine.barDeadlines(lastBar.endMs).nextBarMs;
  }

  private isSilent(engine: Queries, { latenessMs, idleTimeoutMs }: TickRules, nowMs: number): boolean {
    const { definition } = engine;
    const clockMs = this.latestTick ? this.latestTick.timeMs + (nowMs - this.latestTick.atMs) : nowMs;
    const endMs = engine.lastBar?.endMs;
    if (!this.lastBar || this.lastBar.endMs !== endMs) {
      this.lastBar = { endMs, atMs: nowMs };
      this.deadlines = undefined;
    }
    if (this.deadlines?.definition !== definition)
      this.deadlines = { definition, ...engine.barDeadlines(endMs ?? this.lastBar.atMs) };
    const graceMs = Math.max(Math.min(GRACE_MS, definition.staleAfterMs), idleTimeoutMs + latenessMs);
    return (
      nowMs - this.lastBar.atMs >= graceMs &&
      (endMs === undefined ? nowMs : clockMs) - latenessMs >= this.deadlines.staleMs
    );
  }
}

export function nonPositiveAdvice(symbols: readonly string[]): string {
  return `Prices of zero or less were rejected for ${listed(symbols)}. If they are real, set differences: true under instruments`;
}
