import { Refusal } from "../errors.js";
import type { Catalogue } from "../instruments/catalogue.js";
import type { Market } from "../market/market.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { formatTime } from "../market/time.js";
import { remembered } from "../math/remembered.js";
import type { Holdings } from "../portfolio/holdings.js";
import { volatilityShiftOf } from "../risk/factor-shocks.js";
import { type Moves, type Shocked, type StressDefinition, stressedPnl } from "../risk/stress.js";
import { listed } from "../wording.js";
import type { JointMoments } from "./across-markets/joint-moments.js";
import type { Models } from "./models.js";
import type { MoveHistory } from "./move-history.js";
import { worstOf } from "./worst-bars.js";

export interface StressResult {
  readonly name: string;
  /** Absent while a propagated scenario lacks the covariance of one of the book's symbols. */
  readonly pnl?: number;
  /** What the scenario should move and cannot. */
  readonly omission?: string;
}

/** Named shocks, and the market's own past bars as they were, without any scaling. */
export class StressTests {
  private readonly propagated = new WeakMap<JointMoments, Map<StressDefinition, Map<string, number>>>();

  constructor(
    readonly scenarios: readonly StressDefinition[],
    private readonly market: Market,
    private readonly models: Models,
    private readonly history: MoveHistory,
    private readonly instruments: Catalogue,
  ) {}

  named(name: string): StressDefinition {
    const scenario = this.scenarios.find((other) => other.name === name);
    if (!scenario) throw new Refusal("not found", `There is no stress scenario ${name}`);
    return scenario;
  }

  /** Undefined where the scenario cannot say how all of the holdings move. */
  movesOf(scenario: StressDefinition, holdings: Holdings): Shocked | undefined {
    const moves = scenario.propagate ? this.propagate(scenario) : new Map(scenario.shocks);
    const isKnown = ({ symbol }: RiskFactor): boolean => !scenario.propagate || moves?.has(symbol) === true;
    if (
      !moves ||
      !holdings.every(({ contract }) => contract.isExpired || (contract.isPriced && contract.factors.every(isKnown)))
    )
      return undefined;
    return {
      moves: ({ symbol }) => moves.get(symbol),
      volatility: scenario.volatility,
      curves: scenario.curves,
      isGiven: (symbol) => scenario.shocks.some(([shocked]) => shocked === symbol),
      rootOf: (symbol) => this.instruments.chainOf(symbol)?.root,
    };
  }

  run(scenario: StressDefinition, holdings: Holdings): StressResult {
    const moves = this.movesOf(scenario, holdings);
    const omission = moves && omissionOf(moves, holdings);
    return {
      name: scenario.name,
      pnl: moves && stressedPnl(holdings, moves, this.timeMs),
      ...(omission && { omission }),
    };
  }

  /** The bars of the official model's window that would cost today's holdings most. */
  worstBars(holdings: Holdings, count: number): { time: string; pnl: number }[] {
    const factors = new Set(holdings.flatMap(({ contract }) => contract.factors));
    const bars = this.history.bars([...factors]).map(([endMs, past]) => {
      const moves: Moves = ({ symbol, moveKind }) =>
        past.has(symbol) ? moveKind.toSimple(past.get(symbol) ?? 0) : undefined;
      return { endMs, moves };
    });
    return worstOf(bars, holdings, count, this.timeMs).map(({ endMs, pnl }) => ({ time: formatTime(endMs), pnl }));
  }

  get timeMs(): number {
    return this.market.state.span?.endMs ?? 0;
  }

  private propagate(scenario: StressDefinition): Map<string, number> | undefined {
    const moments = this.models.moments(this.models.official);
    // A shock to a future or a proxied symbol spreads from the history that stands for it.
    const shocks = new Map<RiskFactor, number>();
    for (const [symbol, move] of scenario.shocks) {
      const quote = this.market.peek(symbol);
      const histories = quote.historiesAt(this.timeMs) ?? [{ symbol, beta: 1 }];
      const history = histories.find((other) => moments.covers(this.market.peek(other.symbol)));
      if (!history) return undefined;
      const riskFactor = this.market.peek(history.symbol);
      const { moveKind } = riskFactor;
      if (riskFactor === quote || !shocks.has(riskFactor))
        shocks.set(riskFactor, history.beta === 1 ? move : moveKind.toSimple(moveKind.fromSimple(move) / history.beta));
    }
    const known = remembered(this.propagated, moments, () => new Map());
    return remembered(known, scenario, () => {
      const bySymbol = new Map([...shocks].map(([{ symbol }, move]) => [symbol, move]));
      return new Map([...moments.propagated(bySymbol, [...shocks.keys()]), ...scenario.shocks]);
    });
  }
}

function omissionOf(shocked: Shocked, holdings: Holdings): string | undefined {
  if (!shocked.volatility) return undefined;
  const symbols = holdings.flatMap(({ contract: { symbol, underlying, isExpired, product } }) => {
    const isBlind = !isExpired && product.unknownSensitivities?.includes("vega");
    return isBlind && volatilityShiftOf(shocked, underlying, shocked.rootOf?.(underlying)) ? [symbol] : [];
  });
  return symbols.length > 0
    ? `the shock to volatility leaves out ${listed(symbols)}, whose vega is unknown`
    : undefined;
}
