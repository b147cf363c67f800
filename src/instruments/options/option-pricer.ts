import type { Levels, Pricer, UnitValue } from "../pricer.js";
import type { Column } from "../scenarios.js";
import type { Formula, Greeks } from "./formula.js";
import type { Volatility } from "./volatility.js";

/** An option on its calendar. */
export interface Valuation {
  readonly expiryMs: number;
  /** A point of volatility. */
  readonly point: number;
  formulaAt(timeMs: number): Formula;
}

export function optionPricer({ expiryMs, point, formulaAt }: Valuation, volatility: Volatility): Pricer {
  const isConstant = volatility.factors.length === 0;
  const priceAt = (levels: Levels, timeMs: number): number =>
    formulaAt(timeMs).price(levels[0], volatility.at(levels, timeMs));
  return {
    expiryMs,
    isMarked: true,
    needs: volatility.needs,
    caveatAt: isConstant ? () => "the volatility is a constant, so the figures hold no vega risk" : undefined,
    value(levels, timeMs) {
      const greeks = formulaAt(timeMs).greeks(levels[0], volatility.at(levels, timeMs));
      return new OptionValue(greeks, volatility, levels, timeMs, point);
    },
    profit(levels, timeMs, untilMs) {
      const price = priceAt(levels, timeMs);
      const formula = formulaAt(untilMs);
      return (next) => formula.price(next[0], volatility.at(next, untilMs)) - price;
    },
    profits(levels, timeMs, untilMs, scenarios) {
      const price = priceAt(levels, timeMs);
      const spots = scenarios.levels[0] as Column;
      const profits = formulaAt(untilMs).prices(spots, volatility.inScenarios(scenarios, untilMs), scenarios.shared);
      for (let s = 0; s < profits.length; s++) profits[s] -= price;
      return profits;
    },
  };
}

/** Takes the greeks through the volatility to the levels, by the chain rule. */
class OptionValue implements UnitValue {
  readonly price: number;
  readonly delta: readonly number[];
  readonly equivalent: UnitValue["equivalent"];
  private readonly slopes: readonly number[];

  constructor(
    private readonly greeks: Greeks,
    private readonly volatility: Volatility,
    private readonly levels: Levels,
    private readonly timeMs: number,
    private readonly point: number,
  ) {
    this.price = greeks.price;
    this.slopes = volatility.slopes(levels, timeMs);
    this.delta = this.slopes.map((slope, i) => (i === 0 ? greeks.delta : 0) + (slope && slope * greeks.vega));
    this.equivalent = { units: this.delta[0], price: levels[0] };
  }

  get gamma(): number[][] {
    const { slopes, greeks } = this;
    if (slopes.length === 1) return [[greeks.gamma]];
    const { gamma, vega, vanna, volga } = greeks;
    const curvatures = this.volatility.curvatures?.(this.levels, this.timeMs);
    const ofSpot = slopes.map((_, i) => (i === 0 ? 1 : 0));
    return slopes.map((row, i) =>
      slopes.map(
        (column, j) =>
          gamma * ofSpot[i] * ofSpot[j] +
          vanna * (ofSpot[i] * column + ofSpot[j] * row) +
          volga * row * column +
          vega * (curvatures?.[i][j] ?? 0),
      ),
    );
  }

  get unmodelledVega(): number | undefined {
    return this.slopes.length === 1 ? this.greeks.vega * this.point : undefined;
  }
}
