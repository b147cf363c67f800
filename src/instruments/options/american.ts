import { remembered } from "../../math/remembered.js";
import type { Column, SharedWork } from "../scenarios.js";
import { type CashDividend, solveAmerican } from "./early-exercise.js";
import { european } from "./european.js";
import { type Claim, exercised, type Formula, type Greeks, intrinsicValue, logarithmsOf } from "./formula.js";
import type { PriceGrid } from "./price-grid.js";

/** The share by which the volatility is moved for vega. It is wide, so that the grid's own error does not show. */
const BUMP = 0.02;
/** Scenarios are priced between volatilities whose logarithms are this far apart. */
const RUNG = 0.1;
/** A mark, its vega and a horizon ask for the same few volatilities in turn. */
const KEPT_GRIDS = 4;

/** @param dividends In order of time, all before expiry. */
export function american(claim: Claim, years: number, dividends: readonly CashDividend[]): Formula {
  // Exercise gains the yield and gives up the rate, or for a put the other way round.
  const [gained, lost] = claim.side > 0 ? [claim.dividendYield, claim.rate] : [claim.rate, claim.dividendYield];
  const neverPays = dividends.length === 0 && gained <= Math.min(0, lost);
  return years <= 0 || neverPays ? european(claim, years) : new AmericanFormula(claim, years, dividends);
}

class AmericanFormula implements Formula {
  private readonly grids = new Map<number, PriceGrid>();
  private readonly drift: number;
  private readonly growth: number;
  private readonly discount: number;

  constructor(
    private readonly claim: Claim,
    private readonly years: number,
    private readonly dividends: readonly CashDividend[],
  ) {
    this.drift = (claim.rate - claim.dividendYield) * years;
    this.growth = Math.exp(this.drift);
    this.discount = Math.exp(-claim.rate * years);
  }

  price(spot: number, volatility: number): number {
    const held = this.gridAt(volatility).valueAt(spot * this.growth, this.coordinateOf(spot));
    return Math.max(this.discount * held, intrinsicValue(this.claim, spot));
  }

  greeks(spot: number, volatility: number): Greeks {
    const own = this.inSpot(spot, volatility);
    const bump = BUMP * volatility;
    let neighbours: InSpot[] | undefined;
    const around = (): InSpot[] => {
      neighbours ??= [this.inSpot(spot, volatility - bump), this.inSpot(spot, volatility + bump)];
      return neighbours;
    };
    return new BumpedGreeks(own, around, bump);
  }

  prices(spots: Column, volatilities: Column | number, shared: SharedWork): Float64Array {
    const { claim, growth, drift, discount } = this;
    const coordinates = claim.isNormal ? spots : logarithmsOf(spots, shared);
    const prices = new Float64Array(spots.length);
    if (typeof volatilities === "number") {
      const grid = this.gridAt(volatilities);
      for (let s = 0; s < prices.length; s++) prices[s] = grid.valueAt(spots[s] * growth, coordinates[s] + drift);
    } else {
      this.onLadder(spots, coordinates, logarithmsOf(volatilities, shared), prices);
    }
    for (let s = 0; s < prices.length; s++) prices[s] = Math.max(discount * prices[s], intrinsicValue(claim, spots[s]));
    return prices;
  }

  /** Lagrange's cubic in the logarithm of the volatility, through solutions at the four rungs around each scenario. */
  private onLadder(spots: Column, coordinates: Column, logVolatilities: Column, values: Float64Array): void {
    const { claim, years, dividends, growth, drift } = this;
    const rungs: PriceGrid[] = [];
    let least = logVolatilities[0];
    for (let s = 1; s < values.length; s++) least = Math.min(least, logVolatilities[s]);
    const first = Math.floor(least / RUNG) - 1;
    for (let s = 0; s < values.length; s++) {
      const place = logVolatilities[s] / RUNG;
      const u = place - Math.floor(place);
      const k = (Math.floor(place) - 1 - first) | 0;
      for (let rung = k; rung < k + 4; rung++)
        rungs[rung] ??= solveAmerican(claim, years, dividends, Math.exp((first + rung) * RUNG));
      const forward = spots[s] * growth;
      const at = coordinates[s] + drift;
      const outer = (u + 1) * rungs[k + 3].valueAt(forward, at) - (u - 2) * rungs[k].valueAt(forward, at);
      const inner = (u - 1) * rungs[k + 1].valueAt(forward, at) - u * rungs[k + 2].valueAt(forward, at);
      values[s] = (u * (u - 1) * outer) / 6 + ((u + 1) * (u - 2) * inner) / 2;
    }
  }

  private inSpot(spot: number, volatility: number): InSpot {
    const { claim, growth, discount } = this;
    const price = this.price(spot, volatility);
    if (price <= intrinsicValue(claim, spot) * (1 + 1e-12)) return exercised(claim, spot);
    const [slope, curvature] = this.gridAt(volatility).derivativesAt(spot * growth, this.coordinateOf(spot));
    return { price, delta: discount * growth * slope, gamma: discount * growth ** 2 * curvature };
  }

  private coordinateOf(spot: number): number {
    return this.claim.isNormal ? spot : Math.log(spot) + this.drift;
  }

  private gridAt(volatility: number): PriceGrid {
    const { grids } = this;
    if (grids.size >= KEPT_GRIDS && !grids.has(volatility)) grids.clear();
    return remembered(grids, volatility, () => solveAmerican(this.claim, this.years, this.dividends, volatility));
  }
}

type InSpot = Pick<Greeks, "price" | "delta" | "gamma">;

/** Those in the volatility cost two more solutions, so they wait to be read. */
class BumpedGreeks implements Greeks {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;

  /** @param around At the volatility less and plus the bump. */
  constructor(
    own: InSpot,
    private readonly around: () => readonly InSpot[],
    private readonly bump: number,
  ) {
    ({ price: this.price, delta: this.delta, gamma: this.gamma } = own);
  }

  get vega(): number {
    const [lower, higher] = this.around();
    return (higher.price - lower.price) / (2 * this.bump);
  }

  get vanna(): number {
    const [lower, higher] = this.around();
    return (higher.delta - lower.delta) / (2 * this.bump);
  }

  get volga(): number {
    const [lower, higher] = this.around();
    return (higher.price - 2 * this.price + lower.price) / this.bump ** 2;
  }
}
