import { paidOutOf } from "../../market/corporate-actions.js";
import type { Levels, Pricer, UnitValue } from "../pricer.js";
import type { Column } from "../scenarios.js";
import type { Greeks } from "./formula.js";
import type { Valuation } from "./valuation.js";
import type { Volatility } from "./volatility.js";

/** @param point Of volatility. */
export function optionPricer(valuation: Valuation, volatility: Volatility, point: number): Pricer {
  const { expiryMs, formulaAt, paidBetween } = valuation;
  const priceAt = (levels: Levels, timeMs: number): number =>
    formulaAt(timeMs).price(levels[0], volatility.at(levels, timeMs));
  return {
    expiryMs,
    isMarked: true,
    needs: volatility.needs,
    doubtOf: volatility.doubtOf,
    caveatAt: volatility.isConstant
      ? () => "the volatility is a constant, so the figures hold no vega risk"
      : undefined,
    value(levels, timeMs) {
      const greeks = formulaAt(timeMs).greeks(levels[0], volatility.at(levels, timeMs));
      return new OptionValue(greeks, volatility, levels, timeMs, point);
    },
    gain: (levels, timeMs, next, untilMs) => priceAt(next, untilMs) - priceAt(levels, timeMs),
    // A scenario's move is a total return, so the dividends that the price allows for have yet to be taken off.
    profit(levels, timeMs, untilMs) {
      const [price, paid, formula] = [priceAt(levels, timeMs), paidBetween(timeMs, untilMs), formulaAt(untilMs)];
      return (moved) => {
        const next = paid === 0 ? moved : moved.with(0, exDividend(moved[0], paid));
        return formula.price(next[0], volatility.at(next, untilMs)) - price;
      };
    },
    profitUnder: volatility.isConstant
      ? (shift, levels, timeMs) => {
          const [price, shifted] = [priceAt(levels, timeMs), shift(volatility.at(levels, timeMs), point)];
          return (next) => formulaAt(timeMs).price(next[0], shifted) - price;
        }
      : undefined,
    profits(levels, timeMs, untilMs, scenarios) {
      const { shared } = scenarios;
      const [price, paid, moved] = [
        priceAt(levels, timeMs),
        paidBetween(timeMs, untilMs),
        scenarios.levels[0] as Column,
      ];
      const spots =
        paid === 0 ? moved : shared.once(`less ${paid}`, [moved], () => moved.map((spot) => exDividend(spot, paid)));
      const volatilities = volatility.inScenarios({ ...scenarios, levels: scenarios.levels.with(0, spots) }, untilMs);
      const profits = formulaAt(untilMs).prices(spots, volatilities, shared);
      for (let s = 0; s < profits.length; s++) profits[s] -= price;
      return profits;
    },
  };
}

function exDividend(spot: number, dividend: number): number {
  return spot - paidOutOf(spot, dividend);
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
    if (this.volatility.isConstant) return [[greeks.gamma]];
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
    return this.volatility.isConstant ? this.greeks.vega * this.point : undefined;
  }
}
