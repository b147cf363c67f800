import { Refusal } from "../errors.js";
import type { BarAdvance, Market } from "../market/market.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { formatTime } from "../market/time.js";
import { remembered } from "../math/remembered.js";
import { ReturnWindow, type WindowState } from "../models/return-window.js";
import type { Holdings } from "../portfolio/holdings.js";
import { type Moves, propagatedMoves, type StressDefinition, stressedPnl } from "../risk/stress.js";
import type { ModelView } from "./model-view.js";
import type { Models } from "./models.js";

export interface StressState {
  readonly moves: WindowState;
  readonly endsMs: number[];
}

export interface StressResult {
  readonly name: string;
  /** Absent while a propagated scenario lacks the covariance of one of the book's symbols. */
  readonly pnl?: number;
}

/** Named shocks, and the market's own past bars as they were, without any scaling. */
export class StressTests {
  private readonly past: ReturnWindow;
  private readonly endsMs: number[];
  private readonly propagated = new WeakMap<ModelView, Map<StressDefinition, Map<string, number>>>();

  constructor(
    readonly scenarios: readonly StressDefinition[],
    private readonly market: Market,
    private readonly models: Models,
    state?: StressState,
  ) {
    const { window } = models.official.definition;
    this.past = new ReturnWindow(window, state?.moves);
    this.endsMs = state?.endsMs.slice(-window) ?? [];
  }

  advance({ span }: BarAdvance): void {
    const moves = new Map<string, number>();
    for (const { symbol, move } of this.market.riskFactors) if (move !== undefined) moves.set(symbol, move);
    if (moves.size === 0) return;
    this.past.push(moves);
    if (this.endsMs.push(span.endMs) > this.past.filled) this.endsMs.shift();
  }

  named(name: string): StressDefinition {
    const scenario = this.scenarios.find((other) => other.name === name);
    if (!scenario) throw new Refusal("not found", `There is no stress scenario ${name}`);
    return scenario;
  }

  /** Undefined where the scenario cannot say how all of the holdings move. */
  movesOf(scenario: StressDefinition, holdings: Holdings): Moves | undefined {
    const moves = scenario.propagate ? this.propagate(scenario) : new Map(scenario.shocks);
    const isKnown = ({ symbol }: RiskFactor): boolean => !scenario.propagate || moves?.has(symbol) === true;
    if (
      !moves ||
      !holdings.every(({ contract }) => contract.isExpired || (contract.isPriced && contract.factors.every(isKnown)))
    )
      return undefined;
    return ({ symbol }) => moves.get(symbol) ?? 0;
  }

  run(scenario: StressDefinition, holdings: Holdings): StressResult {
    const moves = this.movesOf(scenario, holdings);
    return { name: scenario.name, pnl: moves && stressedPnl(holdings, moves, this.timeMs) };
  }

  /** The bars of the official model's window that would cost today's holdings most. */
  worstBars(holdings: Holdings, count: number): { time: string; pnl: number }[] {
    const symbols = [...new Set(holdings.flatMap(({ contract }) => contract.factors.map(({ symbol }) => symbol)))];
    const places = new Map(symbols.map((symbol, i) => [symbol, i]));
    const results = Array.from(this.past.rows(symbols, this.past.filled), ({ values }, t) => {
      const moves: Moves = ({ symbol, moveKind }) => moveKind.toSimple(values[places.get(symbol) ?? 0]);
      return { endMs: this.endsMs[t], pnl: stressedPnl(holdings, moves, this.timeMs) };
    });
    return results
      .sort((a, b) => a.pnl - b.pnl)
      .slice(0, count)
      .map(({ endMs, pnl }) => ({ time: formatTime(endMs), pnl }));
  }

  get timeMs(): number {
    return this.market.state.span?.endMs ?? 0;
  }

  save(): StressState {
    return { moves: this.past.state, endsMs: this.endsMs };
  }

  private propagate(scenario: StressDefinition): Map<string, number> | undefined {
    const view = this.models.view(this.models.official);
    if (!view || scenario.shocks.some(([symbol]) => view.assetOf(this.market.peek(symbol)) === undefined))
      return undefined;
    const known = remembered(this.propagated, view, () => new Map());
    return remembered(known, scenario, () =>
      propagatedMoves(new Map(scenario.shocks), view.riskFactors, view.typicalMoments().covariance),
    );
  }
}
