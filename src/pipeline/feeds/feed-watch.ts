import { same } from "../../definition/same.js";
import type { FeedHealth, Upkeep } from "../../engine/inputs.js";
import { concernsAll, type Lapse } from "../../engine/inputs.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { Notice } from "../../limits/alert.js";
import type { Clock, ClosedBars, TickRules } from "../../market/bars/bar-builder.js";
import { BadPrices } from "./bad-prices.js";
import { FeedClock } from "./feed-clock.js";
import { type LatestTick, Silence } from "./silence.js";
import { type Fault, lagOf, type Moment, sourceFaults } from "./source-faults.js";
import type { Connection } from "./source-progress.js";
import type { Sources } from "./sources.js";

/** How the feeds are, as people are shown it. */
export interface FeedView {
  readonly connections: ReadonlyMap<string, Connection>;
  /** Of the latest tick that was used. */
  readonly latestTick: LatestTick | undefined;
  /** Undefined until there is an engine. */
  readonly clock: Clock | undefined;
  /** Against the wall clock, for each source of a live feed that has shown an event time. */
  readonly lagsMs: ReadonlyMap<string, number>;
  lapses(): readonly Lapse[];
}

/** What the feeds are judged for. */
export interface Watched {
  /** As it stands, without this watch's own lapses. */
  readonly engine: Queries;
  readonly rules: TickRules;
}

/** Judges the feeds by the wall clock: which sources are down or behind, and whether bars have stopped. */
export class FeedWatch implements FeedView {
  latestTick: LatestTick | undefined;
  private readonly feedClock = new FeedClock();
  private readonly silence = new Silence();
  private readonly badPrices = new BadPrices();

  /** @param watched Undefined during start-up, and in a replay of files, where the wall clock decides nothing. */
  constructor(
    readonly sources: Sources,
    private readonly watched: () => Watched | undefined,
  ) {}

  get connections(): Map<string, Connection> {
    return new Map(this.sources.all.map(({ traits, connection }) => [traits.name, connection]));
  }

  get allConnected(): boolean {
    return this.sources.all.every(({ isConnected }) => isConnected);
  }

  get clock(): Clock | undefined {
    const watched = this.watched();
    return watched && this.feedClock.inForce(watched.engine, watched.rules, Date.now());
  }

  get lagsMs(): Map<string, number> {
    const watched = this.watched();
    const moment = watched && this.momentOf(watched, Date.now());
    const lags = new Map<string, number>();
    for (const source of moment?.clock === "live" ? this.sources.all : []) {
      const lagMs = moment && source.isConnected ? lagOf(source, moment) : undefined;
      if (lagMs !== undefined) lags.set(source.traits.name, lagMs);
    }
    return lags;
  }

  /** Asked whenever something is served, so that no answer is `ok` only because the engine has not yet been told. */
  lapses(nowMs: number = Date.now()): Lapse[] {
    const watched = this.watched();
    return watched ? this.faults(watched, nowMs).flatMap(({ lapse }) => lapse ?? []) : [];
  }

  noteTicks({ bars, latestUsedMs, rejections }: ClosedBars, engine: Queries, nowMs: number): void {
    this.badPrices.note(rejections, engine, nowMs);
    if (latestUsedMs <= (this.latestTick?.timeMs ?? Number.NEGATIVE_INFINITY)) return;
    this.latestTick = { timeMs: latestUsedMs, atMs: nowMs };
    this.feedClock.noteTicks(Math.min(latestUsedMs, bars[0]?.endMs ?? latestUsedMs), latestUsedMs, nowMs);
  }

  /** The clock, if the engine does not know it. It must before the next bar. */
  clockNews(): Upkeep | undefined {
    const watched = this.watched();
    const clock = watched && this.feedClock.news(watched.engine, watched.rules);
    return clock && { kind: "feed-clock", clock };
  }

  /** How the feeds are, unless the engine already knows. */
  news(nowMs: number): Upkeep | undefined {
    const watched = this.watched();
    if (!watched) return undefined;
    const { engine } = watched;
    const health = this.health(watched, nowMs);
    const told = engine.feeds;
    if (told.outage !== undefined && health.outage === undefined && this.hasMissedNoBar(engine, nowMs))
      return { kind: "feed", ...health, isOver: true };
    const alerts = engine.feedAlerts();
    const isNews =
      alerts.size !== health.notices.length ||
      health.notices.some(([key, { severity }]) => alerts.get(key)?.severity !== severity) ||
      (health.outage !== undefined && told.outage === undefined) ||
      !same(scopesOf(health.lapses), scopesOf(told.lapses));
    return isNews ? { kind: "feed", ...health } : undefined;
  }

  private health(watched: Watched, nowMs: number): FeedHealth {
    const alerted = this.faults(watched, nowMs).filter(({ severity }) => severity !== undefined);
    const notices = alerted.map(({ key, message, severity = "warning" }): [string, Notice] => [
      key,
      { kind: "data", severity, message },
    ]);
    const lapses = alerted.flatMap(({ lapse }) => lapse ?? []);
    // With no ticks coming, the figures stay stale until a bar renews them, even if the source comes back before that.
    const stopsTicks = ({ source }: Lapse): boolean =>
      source === undefined || this.sources.ofTicks.some((one) => one.traits.name === source && !one.isConnected);
    const outages = lapses.filter((lapse) => concernsAll(lapse) && stopsTicks(lapse));
    return { notices, outage: outages[0]?.reason, lapses: lapses.filter((lapse) => !outages.includes(lapse)) };
  }

  private faults(watched: Watched, nowMs: number): Fault[] {
    const moment = this.momentOf(watched, nowMs);
    const others = [
      this.silence.fault(watched.engine, this.sources, this.latestTick, moment),
      this.badPrices.fault(nowMs),
    ];
    return [...sourceFaults(this.sources, moment), ...others.filter((fault) => fault !== undefined)];
  }

  private momentOf({ engine, rules }: Watched, nowMs: number): Moment {
    const clock = this.feedClock.inForce(engine, rules, nowMs);
    return { nowMs, clock, rules, market: engine.followed(), isAlerted: (key) => engine.feedAlerts().has(key) };
  }

  private hasMissedNoBar(engine: Queries, nowMs: number): boolean {
    const { lastBar } = engine;
    return this.allConnected && lastBar !== undefined && nowMs < engine.barDeadlines(lastBar.endMs).nextBarMs;
  }
}

function scopesOf(lapses: readonly Lapse[] = []): unknown[] {
  return lapses.map(({ source, symbols, portfolios }) => [source, symbols, portfolios]);
}
