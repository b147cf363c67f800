import { inverse, Matrix } from "ml-matrix";
import { meanSquare } from "../moments.js";
import { Random } from "../sampling/random.js";

export interface QuantileFit {
  readonly coefficients: readonly number[];
  /** The sum of the check losses. */
  readonly objective: number;
}

type Rows = readonly (readonly number[])[];

/** Relative noise that parts tied observations while the best vertex is sought. The answer is free of it. */
const JITTER = 1e-10;
/** Marks a coefficient that no observation has yet taken from zero. */
const UNSET = -1;

export function checkLoss(residual: number, tau: number): number {
  return residual * (residual < 0 ? tau - 1 : tau);
}

/**
 * Exact linear quantile regression. An optimum passes through as many observations as there are regressors, so this
 * swaps one at a time, along the steepest edge, to that edge's lowest point. A redundant regressor gets zero.
 */
export function quantileRegression(rows: Rows, values: ArrayLike<number>, tau: number): QuantileFit {
  const random = new Random(1);
  const noise = JITTER * (Math.sqrt(meanSquare(values)) || 1);
  const parted = Array.from(values, (value) => value + noise * (random.uniform() - 0.5));
  const basis = rows[0].map(() => UNSET);
  for (let swaps = 0; swaps <= 10 * rows.length; swaps++) {
    const edges = inverse(
      new Matrix(basis.map((t, j) => (t === UNSET ? basis.map((_, k) => Number(k === j)) : [...rows[t]]))),
    );
    const through = (targets: ArrayLike<number>): number[] =>
      edges.mmul(Matrix.columnVector(basis.map((t) => (t === UNSET ? 0 : targets[t])))).to1DArray();
    const residuals = fittedBy(rows, through(parted)).map((fitted, t) => parted[t] - fitted);
    const moves = basis.map((_, j) => fittedBy(rows, edges.getColumn(j)));
    const swap = bestSwap(moves, residuals, basis, tau);
    if (!swap) {
      const coefficients = through(values);
      const objective = fittedBy(rows, coefficients).reduce(
        (sum, fitted, t) => sum + checkLoss(values[t] - fitted, tau),
        0,
      );
      return { coefficients, objective };
    }
    basis[swap.place] = swap.observation;
  }
  throw new RangeError("The quantile regression did not reach its optimum");
}

function fittedBy(rows: Rows, coefficients: readonly number[]): number[] {
  return rows.map((row) => row.reduce((sum, value, j) => sum + value * coefficients[j], 0));
}

/** @param moves For each place in the basis, how the fitted values change as its observation's rises by 1. */
function bestSwap(
  moves: Rows,
  residuals: readonly number[],
  basis: readonly number[],
  tau: number,
): { place: number; observation: number } | undefined {
  const free = [...residuals.keys()].filter((t) => !basis.includes(t));
  const edges = moves.flatMap((move, place) =>
    [1, -1].map((side) => {
      const own = basis[place] === UNSET ? 0 : checkLoss(-side, tau);
      const slope = free.reduce((sum, t) => sum - side * move[t] * (residuals[t] < 0 ? tau - 1 : tau), own);
      return { place, side, slope };
    }),
  );
  const { place, side, slope } = edges.reduce((best, edge) => (edge.slope < best.slope ? edge : best));
  if (slope > -1e-9) return undefined;
  const move = moves[place];
  const distance = (t: number): number => residuals[t] / (side * move[t]);
  const crossings = free.filter((t) => Math.abs(move[t]) > 1e-12 && distance(t) > 0);
  let rising = slope;
  for (const observation of crossings.sort((a, b) => distance(a) - distance(b))) {
    rising += Math.abs(move[observation]);
    if (rising >= -1e-12) return { place, observation };
  }
  return undefined;
}
