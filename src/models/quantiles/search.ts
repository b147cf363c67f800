import { meanSquare } from "../../math/moments.js";
import { nelderMead, type Vertex } from "../../math/optimise/nelder-mead.js";
import { Random } from "../../math/sampling/random.js";
import { upperTails } from "../../math/tails/empirical-tail.js";
import { FitError } from "../fit-error.js";
import { checkLastReturn } from "../volatility/fit-garch.js";
import { levelsOf, type Recursion, type RecursiveForm } from "./recursion.js";

const SEED = 1;
const CANDIDATES = 200;
const SEARCHES = 4;
const MAX_PERSISTENCE = 0.999;
/** Of the constant quantile. */
const FLOOR = 0.25;

/** The sum over a window of some cost of each loss's excess over its level. */
export type Cost = (returns: Float64Array, levels: Float64Array) => number;

/** The quantile that a recursion starts from, kept above zero. @throws FitError */
export function constantLevel(returns: Float64Array, probability: number): Pick<Recursion, "start" | "floor"> {
  const size = Math.sqrt(meanSquare(returns));
  if (!(size > 0)) throw new FitError("no variance", `all ${returns.length} returns are zero`);
  checkLastReturn(returns, size);
  const losses = returns.map((value) => -value);
  const start = Math.max(upperTails(losses, [probability])[0].quantile, 0.01 * size);
  return { start, floor: FLOOR * start };
}

/**
 * Seeks the recursion of least cost, in coordinates that are free of the returns' scale. Their signs are dropped, so
 * no coefficient is negative and no move, however large, can lower the next level.
 */
export class RecursionSearch {
  private readonly base: Pick<Recursion, "start" | "floor" | "inSquares">;
  private readonly levels: Float64Array;
  /** The intercept, and the slope, that would each hold the level at its start. */
  private readonly units: { readonly intercept: number; readonly slope: number };

  constructor(
    private readonly returns: Float64Array,
    private readonly form: RecursiveForm,
    probability: number,
  ) {
    this.base = { ...constantLevel(returns, probability), inSquares: form === "indirect-garch" };
    this.levels = new Float64Array(returns.length + 1);
    const power = this.base.inSquares ? 2 : 1;
    const intercept = this.base.start ** power;
    const total = returns.reduce((sum, value) => sum + Math.abs(value) ** power, 0);
    this.units = { intercept, slope: (intercept * returns.length) / total };
  }

  /** The best of many seeded candidates, the constant level and `previous` are each refined. */
  fromManyStarts(cost: Cost, previous?: Recursion): Recursion {
    const random = new Random(SEED);
    const drawn = Array.from({ length: CANDIDATES }, () => {
      const rest = random.uniform() ** 2;
      const [share, tilt] = [random.uniform(), this.form === "asymmetric" ? 2 * random.uniform() : 1];
      return this.trimmed([rest * (1 - share), 1 - rest, rest * share * tilt, rest * share * (2 - tilt)]);
    });
    const objective = this.objective(cost);
    const byValue = (a: Vertex, b: Vertex): number => a.value - b.value;
    const [best] = [this.trimmed([1, 0, 0, 0]), ...drawn, ...(previous ? [this.coordinatesOf(previous)] : [])]
      .map((x) => ({ x, value: objective(x) }))
      .sort(byValue)
      .slice(0, SEARCHES)
      .map(({ x }) => nelderMead(objective, x, 0.05))
      .sort(byValue);
    // A simplex can collapse on a kink, and a fresh one moves on from it.
    return this.near(cost, this.recursionAt(best.x));
  }

  near(cost: Cost, start: Recursion): Recursion {
    return this.recursionAt(nelderMead(this.objective(cost), this.coordinatesOf(start), 0.02).x);
  }

  private objective(cost: Cost): (x: readonly number[]) => number {
    return (x) => cost(this.returns, levelsOf(this.recursionAt(x), this.returns, this.levels));
  }

  private recursionAt(x: readonly number[]): Recursion {
    const [intercept, persistence, fall, rise = fall] = x.map(Math.abs);
    return {
      ...this.base,
      intercept: intercept * this.units.intercept,
      persistence: Math.min(persistence, MAX_PERSISTENCE),
      fall: fall * this.units.slope,
      rise: rise * this.units.slope,
    };
  }

  private coordinatesOf({ intercept, persistence, fall, rise }: Recursion): number[] {
    const { units } = this;
    return this.trimmed([intercept / units.intercept, persistence, fall / units.slope, rise / units.slope]);
  }

  private trimmed(x: number[]): number[] {
    return this.form === "asymmetric" ? x : x.slice(0, 3);
  }
}
