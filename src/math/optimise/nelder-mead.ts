export interface Vertex {
  readonly x: readonly number[];
  readonly value: number;
}

const MAX_STEPS = 400;
const TOLERANCE = 1e-8;

/** A local minimum of a function that need not be smooth, from a simplex with sides of length `reach`. */
export function nelderMead(
  f: (x: readonly number[]) => number,
  start: readonly number[],
  reach: number,
  relativeTolerance: number = TOLERANCE,
): Vertex {
  const at = (x: readonly number[]): Vertex => ({ x, value: f(x) });
  const between = (from: readonly number[], to: readonly number[], share: number): Vertex =>
    at(from.map((value, i) => value + share * (to[i] - value)));
  const size = start.length;
  let simplex = [at(start), ...start.map((value, i) => at(start.with(i, value + reach)))];
  for (let step = 0; ; step++) {
    simplex.sort((a, b) => a.value - b.value);
    const [best, worst] = [simplex[0], simplex[size]];
    if (step === MAX_STEPS || worst.value - best.value <= relativeTolerance * Math.abs(best.value)) return best;
    const others = simplex.slice(0, size);
    const centre = start.map((_, i) => others.reduce((sum, { x }) => sum + x[i], 0) / size);
    const reflected = between(centre, worst.x, -1);
    if (reflected.value < best.value) {
      const expanded = between(centre, worst.x, -2);
      simplex[size] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[size - 1].value) {
      simplex[size] = reflected;
    } else {
      const contracted = between(centre, worst.x, reflected.value < worst.value ? -0.5 : 0.5);
      if (contracted.value < Math.min(reflected.value, worst.value)) simplex[size] = contracted;
      else simplex = simplex.map(({ x }) => between(best.x, x, 0.5));
    }
  }
}
