import type { Contract } from "../../instruments/contract.js";
import { dot } from "../../math/matrix/products.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { exposuresOf, profitsOf } from "../../risk/checks/past-profits.js";
import type { PairedMoves } from "./paired-moves.js";
import { soundMultiple } from "./sound-correlations.js";

/** How two markets move together over a horizon. */
export interface Link {
  readonly moves: PairedMoves;
  /** Of the market that has fewer in the horizon. */
  readonly bars: number;
  readonly overlap: number;
}

/** One leg's past profits beside another's. */
interface Side {
  readonly seriesOf: (symbol: string) => Float64Array;
  readonly profits: Float64Array;
  readonly size: number;
  readonly overlap: number;
}

/** The power of their correlation by which two legs' sizes are tied: a fifth at 0.9, and nearly all from 0.99. */
const TIE = 16;

/** How the legs of one book move together, from what today's deltas would have gained in the past. */
export class Dependence {
  /** At [m][n], leg m beside leg n. */
  private readonly sides: Side[][];
  private readonly multiple: number;
  private readonly correlations: number[][];

  constructor(legs: readonly Holdings[], linkOf: (first: number, second: number) => Link) {
    this.sides = legs.map(() => []);
    for (const [m, n] of pairsOf(legs.length)) {
      const { moves, bars, overlap } = linkOf(m, n);
      const seriesOf = moves.sample(symbolsIn([...legs[m], ...legs[n]]), bars);
      const sideOf = (leg: Holdings): Side => {
        const profits = legProfits(leg, seriesOf);
        return { seriesOf, profits, size: Math.sqrt(product(profits, profits)), overlap };
      };
      [this.sides[m][n], this.sides[n][m]] = [sideOf(legs[m]), sideOf(legs[n])];
    }
    const measured = legs.map((_, m) => legs.map((_, n) => (m === n ? 1 : this.share(m, n, this.sides[m][n].profits))));
    this.multiple = soundMultiple(Float64Array.from(measured.flat()), legs);
    this.correlations = measured.map((row, m) => row.map((entry, n) => (m === n ? 1 : this.multiple * entry)));
  }

  /** √(aᵀRa), for any measure that gives each leg alone the size a. */
  total(sizes: readonly number[]): number {
    const tied = this.tied(sizes);
    const products = this.correlations.flatMap((row, m) => row.map((entry, n) => entry * tied[m] * tied[n]));
    return Math.sqrt(
      Math.max(
        0,
        products.reduce((sum, term) => sum + term),
      ),
    );
  }

  /** For each of the sets of sizes, the derivative of `total` in the quantity of a contract of leg m. */
  slopes(m: number, contract: Contract, sizeSets: readonly (readonly number[])[]): number[] {
    const unit = [{ contract, quantity: 1 }];
    const strengths = this.correlations[m].map((entry, n) => (n === m ? -1 : Math.abs(entry)));
    // On the rows of its closest partner, so that the two nearly equal terms of a tight hedge cancel.
    const closest = this.sides[m][strengths.indexOf(Math.max(...strengths))];
    const shares = this.correlations[m].map((_, n) =>
      n === m
        ? product(legProfits(unit, closest.seriesOf), closest.profits) / closest.size ** 2 || 0
        : this.multiple * this.share(m, n, legProfits(unit, this.sides[m][n].seriesOf)),
    );
    return sizeSets.map((sizes) => {
      const [tied, total] = [this.tied(sizes), this.total(sizes)];
      return total > 0 ? shares.reduce((sum, share, n) => sum + share * tied[m] * tied[n], 0) / total : 0;
    });
  }

  /** What some of leg m's profits add to its correlation with leg n. */
  private share(m: number, n: number, profits: Float64Array): number {
    const [own, other] = [this.sides[m][n], this.sides[n][m]];
    return (own.overlap * product(profits, other.profits)) / (own.size * other.size) || 0;
  }

  /**
   * Two models differ by chance by far more than a tight hedge can lose. So the closer two legs move, the more of the
   * ratio of their sizes comes from their past.
   */
  private tied(sizes: readonly number[]): number[] {
    return sizes.map((size, m) => {
      let [pull, weights] = [0, 1];
      for (const [n, correlation] of this.correlations[m].entries()) {
        if (n === m || correlation === 0 || size * sizes[n] === 0) continue;
        const implied = (sizes[n] * this.sides[m][n].size) / this.sides[n][m].size;
        pull += correlation ** TIE * Math.log(implied / size);
        weights += correlation ** TIE;
      }
      return size * Math.exp(pull / weights);
    });
  }
}

export function pairsOf(count: number): [number, number][] {
  const places = [...Array(count).keys()];
  return places.flatMap((m) => places.slice(m + 1).map((n): [number, number] => [m, n]));
}

export function symbolsIn(holdings: Holdings): string[] {
  return holdings.flatMap(({ contract }) => contract.factors.map(({ symbol }) => symbol));
}

export function product(first: Float64Array, second: Float64Array): number {
  return dot(first, 0, second, 0, first.length);
}

function legProfits(holdings: Holdings, seriesOf: Side["seriesOf"]): Float64Array {
  return profitsOf(exposuresOf(holdings), seriesOf, seriesOf(holdings[0].contract.factors[0].symbol).length);
}
