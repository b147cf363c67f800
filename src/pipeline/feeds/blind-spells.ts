import type { PriceGap } from "../../engine/inputs.js";
import type { FollowedMarket } from "../../engine/queries/reports.js";
import type { Bar } from "../../market/bars/bar.js";
import type { Clock } from "../../market/bars/bar-builder.js";
import type { Span } from "../../market/hours/bar-grid.js";
import type { Calendar } from "../../market/hours/calendar.js";
import { ORDINARY_LAG_MS } from "./lag.js";
import type { SourceProgress } from "./source-progress.js";
import type { Sources } from "./sources.js";

/** A time in which a source's ticks could not be had, and whose end has not yet been judged. */
export interface BlindSpell {
  readonly fromMs: number;
  /**
   * - `start`: the history ended here. That counts only for a live feed, as a recording must give the events of `replay`.
   * - `loss`: some partition's stored position has expired, so the one that resumes last ends it.
   */
  readonly cause: "start" | "outage" | "loss";
  /** By partition, the first event time that has come since. */
  readonly resumedMs: Map<number, number>;
}

export interface BlindSpellsState {
  /** By source. */
  readonly spells: Map<string, BlindSpell>;
  /** By symbol, the last bar that a history has filled in. */
  readonly filled: Map<string, Span>;
  filledThrough?: Span;
}

export interface GapRules {
  readonly market: FollowedMarket;
  readonly clock: Clock;
  readonly staleAfterMs: number;
  readonly maxLagMs: number;
}

/** Follows the times in which ticks were lost, and says what gap each has left once its source is back. */
export class BlindSpells {
  constructor(
    private readonly sources: Sources,
    readonly state: BlindSpellsState = { spells: new Map(), filled: new Map() },
  ) {
    for (const source of state.spells.keys()) if (!sources.named(source)) state.spells.delete(source);
  }

  /** One that has begun already keeps its beginning. */
  begin(source: string, fromMs: number, cause: BlindSpell["cause"]): void {
    const { spells } = this.state;
    const known = spells.get(source);
    if (Number.isFinite(fromMs) && (!known || (cause === "loss" && known.cause !== cause)))
      spells.set(source, { fromMs: known?.fromMs ?? fromMs, cause, resumedMs: new Map() });
  }

  /** What lies between the spells' beginnings and a history that starts later, as a rolling download does. */
  before(untilMs: number, rules: GapRules): PriceGap[] {
    const gaps = [...this.state.spells].map(([source, spell]) => this.gapOf(source, spell, untilMs, rules));
    return gaps.filter(({ since }) => since.length > 0);
  }

  noteFilled({ symbols, startMs, endMs, day }: Bar): void {
    const span = { startMs, endMs, day };
    for (const symbol of symbols) this.state.filled.set(symbol, span);
    this.state.filledThrough = span;
  }

  /** @param closedThroughMs A tick from before this is late, and ends nothing. */
  noteTicks(source: string, partition: number, timesMs: readonly number[], closedThroughMs: number): void {
    const spell = this.state.spells.get(source);
    if (!spell || spell.resumedMs.has(partition)) return;
    const firstMs = timesMs.find((timeMs) => timeMs >= spell.fromMs && timeMs >= closedThroughMs);
    if (firstMs !== undefined) spell.resumedMs.set(partition, firstMs);
  }

  /**
   * The gaps of the spells that are over. A source with a backlog may still bring earlier ticks, until a bar closes.
   * @param closingMs The end of the latest bar that is about to go to the engine.
   */
  *end(closingMs: number, rulesNow: () => GapRules): Generator<PriceGap> {
    const { spells, filled } = this.state;
    for (const [name, spell] of spells) {
      const source = this.sources.named(name);
      const isSilent = spell.resumedMs.size === 0;
      if (!source || (isSilent && !this.isBack(source, spell, closingMs))) continue;
      const { sinceMs } = source.connection;
      const resumedMs = isSilent
        ? sinceMs
        : (spell.cause === "loss" ? Math.max : Math.min)(...spell.resumedMs.values());
      if (source.backlogSinceMs !== undefined && closingMs <= resumedMs) continue;
      const rules = rulesNow();
      if (isSilent && this.awaitsTick(source, closingMs, rules)) continue;
      // What a live socket did not send once it was open again did not happen.
      const wasListening = rules.clock === "live" && source.traits.isLossy && sinceMs > spell.fromMs;
      const gap = this.gapOf(name, spell, wasListening ? Math.min(resumedMs, sinceMs) : resumedMs, rules);
      spells.delete(name);
      if (spells.size === 0) filled.clear();
      if (gap.since.length > 0 && (rules.clock === "live" || spell.cause !== "start")) yield gap;
    }
  }

  /** A bar has ended since it connected. It may never tick again, as when its contracts have expired. */
  private isBack(source: SourceProgress, { fromMs }: BlindSpell, closingMs: number): boolean {
    const { sinceMs } = source.connection;
    const isHeard =
      source.isConnected && source.backlogSinceMs === undefined && !this.sources.passedOver.has(source.traits.name);
    return isHeard && fromMs < sinceMs && sinceMs < closingMs;
  }

  /** Only a tick shows how much a recording lacks, or a topic that should still bring prices. */
  private awaitsTick({ traits }: SourceProgress, closingMs: number, { clock, market }: GapRules): boolean {
    const isDue = ({ symbol }: { readonly symbol: string }): boolean =>
      this.sources.symbols.reliesOn(traits.name, symbol, () => false) && market.isQuotedFrom(symbol, closingMs);
    return clock !== "live" || (!traits.isLossy && [...market.symbols].some(isDue));
  }

  private gapOf(source: string, { fromMs, cause }: BlindSpell, untilMs: number, rules: GapRules): PriceGap {
    const { spells, filled, filledThrough } = this.state;
    // No history reaches to the very second in which a monitor starts.
    const shortestMs = (cause === "start" ? Math.max : Math.min)(rules.maxLagMs, ORDINARY_LAG_MS);
    const since: [string, number][] = [];
    for (const { symbol, calendar } of rules.market.symbols) {
      if (!this.sources.symbols.reliesOn(source, symbol, (other) => !spells.has(other))) continue;
      // A thin symbol need not have a price in the history's very last bar.
      const own = filled.get(symbol);
      const knownMs = Math.max(fromMs, (own?.day === filledThrough?.day && own ? filledThrough : own)?.endMs ?? fromMs);
      if (calendar.openMsBetween(knownMs, untilMs) < shortestMs) continue;
      if (missesBar(calendar, knownMs, untilMs, rules) && rules.market.isQuotedFrom(symbol, knownMs))
        since.push([symbol, knownMs]);
    }
    return { source, since, untilMs };
  }
}

/** Whether a whole bar was missed, or so much of one's end that its last price is not its close. */
function missesBar(
  calendar: Calendar,
  fromMs: number,
  untilMs: number,
  { market, clock, staleAfterMs }: GapRules,
): boolean {
  const { grid } = market;
  const first = grid.nextOpenSpan(fromMs, [calendar]);
  if (first.endMs > untilMs) return false;
  // A day without a daily price may be a holiday, and a recording shows no more than its ticks' times.
  if (grid.isDaily && clock === "replay") return untilMs - first.endMs > staleAfterMs;
  if (first.startMs >= fromMs && clock === "live") return true;
  if (grid.nextOpenSpan(first.endMs, [calendar]).endMs <= untilMs) return true;
  return clock === "live" && calendar.openMsBetween(fromMs, first.endMs) >= ORDINARY_LAG_MS;
}
