import type { TickRules } from "../../market/bars/bar-builder.js";
import type { BarGrid } from "../../market/hours/bar-grid.js";
import { lagAt, maxLagOf, patienceFor } from "./lag.js";
import { SourceProgress, type SourceTraits } from "./source-progress.js";
import { SourceSymbols, type SourceSymbolsState } from "./source-symbols.js";

type Named = Omit<SourceTraits, "brings">;

export function traitsOf(ticks: readonly Named[], fills: readonly Named[] = []): SourceTraits[] {
  const of = (sources: readonly Named[], brings: SourceTraits["brings"]): SourceTraits[] =>
    sources.map(({ name, isLossy, portfolios }) => ({ name, isLossy, portfolios, brings }));
  return [...of(ticks, "ticks"), ...of(fills, "fills")];
}

/** What is known of all the sources, and which of them bars should no longer wait for. */
export class Sources {
  symbols: SourceSymbols;
  /** As of the last `review`. */
  passedOver: ReadonlySet<string> = new Set();
  /** As in a cluster, whose bars wait for every topic. */
  areAllAwaited = false;
  private byName = new Map<string, SourceProgress>();

  constructor(traits: readonly SourceTraits[], startMs: number = Date.now()) {
    this.symbols = new SourceSymbols([]);
    this.follow(traits, startMs);
  }

  get all(): SourceProgress[] {
    return [...this.byName.values()];
  }

  get ofTicks(): SourceProgress[] {
    return this.all.filter(({ traits }) => traits.brings === "ticks");
  }

  namesOf(brings: SourceTraits["brings"]): string[] {
    return this.all.flatMap(({ traits }) => (traits.brings === brings ? [traits.name] : []));
  }

  named(name: string): SourceProgress | undefined {
    return this.byName.get(name);
  }

  /** Keeps what it knows of those that stay. */
  follow(traits: readonly SourceTraits[], nowMs: number): void {
    this.byName = new Map(traits.map((one) => [one.name, this.byName.get(one.name) ?? new SourceProgress(one, nowMs)]));
    this.restoreSymbols(this.symbols.save());
  }

  /** The time that start-up took is no source's fault. */
  startAt(nowMs: number): void {
    for (const source of this.all) source.connection = { state: "connecting", sinceMs: nowMs };
  }

  restoreSymbols(state: SourceSymbolsState | undefined): void {
    this.symbols = new SourceSymbols(this.namesOf("ticks"), state);
  }

  /**
   * A source that is down or late is passed over only while another brings ticks on time. If all are down, or the
   * monitor itself is behind, waiting costs no book anything and loses no tick.
   */
  review(rules: TickRules, grid: BarGrid, nowMs: number): void {
    const maxLagMs = maxLagOf(rules, grid.barMs);
    const lagOf = (source: SourceProgress): number | undefined => {
      const timeMs = source.eventTimeMs(nowMs, rules.idleTimeoutMs);
      return timeMs === undefined || rules.clock === "replay" ? undefined : lagAt(nowMs, timeMs, grid.calendars);
    };
    const isFlowing = (source: SourceProgress): boolean => source.isConnected && source.backlogSinceMs === undefined;
    const flowing = this.ofTicks.filter(isFlowing);
    const flowingSinceMs = Math.min(...flowing.map(({ connection }) => connection.sinceMs));
    const isAnyOnTime = flowing.some((source) => (lagOf(source) ?? Number.POSITIVE_INFINITY) <= maxLagMs / 2);
    const isGivenUp = (source: SourceProgress): boolean => {
      const { name, brings, isLossy = false } = source.traits;
      if (source.isConnected)
        return brings === "ticks" && isFlowing(source) && isAnyOnTime && (lagOf(source) ?? 0) > maxLagMs;
      const downMs = nowMs - Math.max(source.connection.sinceMs, flowingSinceMs);
      return this.passedOver.has(name) || downMs >= patienceFor(isLossy, rules);
    };
    this.passedOver = new Set(this.all.filter(isGivenUp).map(({ traits }) => traits.name));
  }
}
