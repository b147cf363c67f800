import type { Engine } from "../../engine/engine.js";
import type { FeedHealth } from "../../engine/inputs.js";
import type { EngineParts } from "../../engine/parts.js";
import type { Notice } from "../../limits/alert.js";
import type { ClosedBars, TickRules } from "../../market/bars/bar-builder.js";
import type { FeedMessage } from "../../market/feed.js";
import type { Calendar } from "../../market/hours/calendar.js";
import type { Market } from "../../market/market.js";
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
  /** When the last bar turns stale, by the hours of the market in which that was worked out. */
  private deadline: { readonly market: Market; readonly staleMs: number } | undefined;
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

  noteTicks({ latestUsedMs, rejections }: Omit<ClosedBars, "bars">, { market }: EngineParts, nowMs: number): void {
    if (latestUsedMs > (this.latestTick?.timeMs ?? Number.NEGATIVE_INFINITY))
      this.latestTick = { timeMs: latestUsedMs, atMs: nowMs };
    for (const { reason, symbol } of rejections) {
      if (reason === "non_positive_price" && symbol !== undefined && market.state.riskFactors.has(symbol))
        this.badPrices.set(symbol, nowMs);
    }
  }

  /** How the feeds are, unless the engine already knows. */
  news({ parts, evaluator }: Engine, rules: TickRules, nowMs: number): FeedHealth | undefined {
    const health = this.health(parts, rules, nowMs);
    if (parts.models.outage !== undefined && health.outage === undefined && this.hasMissedNoBar(parts, nowMs))
      return { ...health, isOver: true };
    const known = evaluator.conditions.holding("feed");
    const isNews =
      known.size !== health.notices.length ||
      health.notices.some(([key, { severity }]) => known.get(key)?.severity !== severity);
    return isNews || (health.outage !== undefined && parts.models.outage === undefined) ? health : undefined;
  }

  private health(parts: EngineParts, rules: TickRules, nowMs: number): FeedHealth {
    const notices: [string, Notice][] = [];
    let outage: string | undefined;
    for (const [source, { state, cause, sinceMs }] of this.connections) {
      if (state !== "down") continue;
      const isLasting = nowMs - sinceMs >= rules.idleTimeoutMs;
      const message = `Source ${source} is down: ${cause}`;
      notices.push([`source ${source}`, { kind: "data", severity: isLasting ? "critical" : "warning", message }]);
      if (isLasting) outage ??= message;
    }
    if (this.isSilent(parts, rules, nowMs)) {
      const endMs = parts.market.state.span?.endMs;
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

  private hasMissedNoBar({ market }: EngineParts, nowMs: number): boolean {
    const { span } = market.state;
    return (
      this.allConnected && span !== undefined && nowMs < market.grid.nextOpenSpan(span.endMs, hoursOf(market)).endMs
    );
  }

  private isSilent(
    { market, definition }: EngineParts,
    { latenessMs, idleTimeoutMs }: TickRules,
    nowMs: number,
  ): boolean {
    const clockMs = this.latestTick ? this.latestTick.timeMs + (nowMs - this.latestTick.atMs) : nowMs;
    const endMs = market.state.span?.endMs;
    if (!this.lastBar || this.lastBar.endMs !== endMs) {
      this.lastBar = { endMs, atMs: nowMs };
      this.deadline = undefined;
    }
    if (this.deadline?.market !== market) {
      const fromMs = endMs ?? this.lastBar.atMs;
      this.deadline = { market, staleMs: market.grid.afterOpenTime(fromMs, definition.staleAfterMs, hoursOf(market)) };
    }
    const graceMs = Math.max(Math.min(GRACE_MS, definition.staleAfterMs), idleTimeoutMs + latenessMs);
    return (
      nowMs - this.lastBar.atMs >= graceMs &&
      (endMs === undefined ? nowMs : clockMs) - latenessMs >= this.deadline.staleMs
    );
  }
}

function hoursOf({ riskFactors, grid }: Market): Calendar[] {
  const calendars = new Set([...riskFactors].map(({ calendar }) => calendar));
  return calendars.size > 0 ? [...calendars] : [grid.main];
}

export function nonPositiveAdvice(symbols: readonly string[]): string {
  return `Prices of zero or less were rejected for ${listed(symbols)}. If they are real, set differences: true under instruments`;
}
