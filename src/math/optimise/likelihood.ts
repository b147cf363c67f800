import { cholesky, invertFactored } from "../matrix/cholesky.js";
import { crossProducts, dot, multiplyVector } from "../matrix/products.js";
import { clamp } from "../moments.js";
import { type Box, type Minimum, minimiseInBox, type Objective } from "./minimise.js";

export type Values<Name extends string> = Record<Name, number>;

/** Parameters that are estimated together, with the map from a box that keeps them admissible. */
export interface ParameterBlock<Name extends string> extends Box {
  readonly names: readonly Name[];
  /** Candidate starting points, in the box's coordinates. */
  readonly starts: readonly (readonly number[])[];
  fromBox(x: readonly number[]): readonly number[];
  toBox(values: readonly number[]): readonly number[];
  /** Row i holds the derivatives of the parameters in coordinate i. */
  jacobian(x: readonly number[]): readonly (readonly number[])[];
}

/** Returns the log-likelihood and adds its gradient, and each observation's share of that to `scores` if given. */
export type LogLikelihood<Name extends string> = (
  parameters: Readonly<Values<Name>>,
  gradient: Values<Name>,
  scores?: Record<Name, Float64Array>,
) => number;

export interface Problem<Name extends string> {
  readonly logLikelihood: LogLikelihood<Name>;
  readonly observations: number;
  readonly blocks: readonly ParameterBlock<Name>[];
  /** The value of every parameter that no block estimates. */
  readonly fixed: Readonly<Values<Name>>;
  /** Whether the gradient jumps in places. The peak often lies on one, where it is not zero and there is no Hessian. */
  readonly hasKinks?: boolean;
}

export interface Estimate<Name extends string> {
  readonly parameters: Values<Name>;
  readonly logLikelihood: number;
  readonly converged: boolean;
}

export function boundedParameter<Name extends string>(
  name: Name,
  lower: number,
  upper: number,
  start: number,
): ParameterBlock<Name> {
  return {
    names: [name],
    lower: [lower],
    upper: [upper],
    starts: [[start]],
    fromBox: (x) => x,
    toBox: (x) => x,
    jacobian: () => [[1]],
  };
}

/** With its Jacobian by central differences, which are exact for a map of at most second degree in each coordinate. */
export function smoothBlock(block: Omit<ParameterBlock<string>, "jacobian">): ParameterBlock<string> {
  const step = 1e-5;
  return {
    ...block,
    jacobian: (x) =>
      x.map((value, i) => {
        const below = block.fromBox(x.with(i, value - step));
        return block.fromBox(x.with(i, value + step)).map((above, k) => (above - below[k]) / (2 * step));
      }),
  };
}

export function estimatedNames<Name extends string>({ blocks }: Problem<Name>): Name[] {
  return blocks.flatMap((block) => block.names);
}

export function evaluateAt<Name extends string>(problem: Problem<Name>, parameters: Values<Name>): number {
  return problem.logLikelihood(
    parameters,
    forEveryName(problem, () => 0),
  );
}

/** It adds each observation's share to `scores`, if given. */
export function gradientOf<Name extends string>(
  problem: Problem<Name>,
  parameters: Values<Name>,
  scores?: Record<Name, Float64Array>,
): Values<Name> {
  const gradient = forEveryName(problem, () => 0);
  problem.logLikelihood(parameters, gradient, scores);
  return gradient;
}

/** Searches from the best of `previous` and the blocks' starts, and from the next best after a doubtful result. */
export function maximise<Name extends string>(
  problem: Problem<Name>,
  previous?: Readonly<Values<Name>>,
): Estimate<Name> {
  const { blocks } = problem;
  const box = { lower: blocks.flatMap((block) => block.lower), upper: blocks.flatMap((block) => block.upper) };
  const objective = negatedInBox(problem);
  const starts = blocks.reduce<number[][]>(
    (heads, block) => heads.flatMap((head) => block.starts.map((start) => [...head, ...start])),
    [[]],
  );
  if (previous) starts.push(blocks.flatMap((block) => block.toBox(block.names.map((name) => previous[name]))));
  const ranked = starts
    .map((start) => Float64Array.from(start, (value, i) => clamp(value, box.lower[i], box.upper[i])))
    .map((x) => ({ x, value: objective(x, new Float64Array(x.length)), converged: false }))
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => a.value - b.value);

  let best: Minimum = { x: Float64Array.from(starts[0]), value: Number.POSITIVE_INFINITY, converged: false };
  for (const start of ranked.slice(0, MAX_SEARCHES)) {
    const found = minimiseInBox(objective, start.x, box, problem.hasKinks ? KINK_TOLERANCE : undefined);
    if (found.converged === best.converged ? found.value < best.value : found.converged) best = found;
    // Local optima of these likelihoods lie mostly on the edge of the box.
    if (best.converged && best.x.every((value, i) => value > box.lower[i] && value < box.upper[i])) break;
  }
  return { parameters: fromBox(problem, best.x), logLikelihood: -best.value, converged: best.converged };
}

const MAX_SEARCHES = 3;
/** A search that stalls on a kink has converged if its Newton step is under a tenth of a standard error. */
const KINK_TOLERANCE = 0.1 ** 2;

/** From the sandwich H⁻¹·(Σ s·sᵀ)·H⁻¹, which holds under a wrong density. Undefined where H is singular. */
export function robustStandardErrors<Name extends string>(
  problem: Problem<Name>,
  parameters: Values<Name>,
): Partial<Values<Name>> | undefined {
  const names = estimatedNames(problem);
  const size = names.length;
  const errors: Partial<Values<Name>> = {};
  if (size === 0) return errors;
  const factor = information(problem, parameters);
  if (!cholesky(factor, size, factor)) return undefined;
  const inverse = invertFactored(factor, size, new Float64Array(size * size));
  const scores = forEveryName(problem, () => new Float64Array(problem.observations));
  gradientOf(problem, parameters, scores);
  const outerProduct = crossProducts(names.map((name) => scores[name]));
  const image = new Float64Array(size);
  for (const [i, name] of names.entries()) {
    multiplyVector(outerProduct, inverse.subarray(i * size, (i + 1) * size), image);
    errors[name] = Math.sqrt(dot(inverse, i * size, image, 0, size));
  }
  return names.every((name) => Number.isFinite(errors[name])) ? errors : undefined;
}

/** Minus the Hessian, by central differences of the analytic gradient. */
export function information<Name extends string>(problem: Problem<Name>, parameters: Values<Name>): Float64Array {
  const names = estimatedNames(problem);
  const gradientAt = (name: Name, shift: number): Values<Name> =>
    gradientOf(problem, { ...parameters, [name]: parameters[name] + shift });
  return Float64Array.from(
    names.flatMap((name) => {
      const step = 1e-5 * Math.max(Math.abs(parameters[name]), 1e-2);
      const [below, above] = [gradientAt(name, -step), gradientAt(name, step)];
      return names.map((other) => (below[other] - above[other]) / (2 * step));
    }),
  );
}

function negatedInBox<Name extends string>(problem: Problem<Name>): Objective {
  return (x, boxGradient) => {
    const gradient = forEveryName(problem, () => 0);
    const value = problem.logLikelihood(fromBox(problem, x), gradient);
    let i = 0;
    for (const [block, coordinates] of splitByBlock(problem, x)) {
      for (const row of block.jacobian(coordinates)) {
        boxGradient[i++] = -block.names.reduce((total, name, k) => total + row[k] * gradient[name], 0);
      }
    }
    return -value;
  };
}

function fromBox<Name extends string>(problem: Problem<Name>, x: Float64Array): Values<Name> {
  const parameters: Values<Name> = { ...problem.fixed };
  for (const [block, coordinates] of splitByBlock(problem, x)) {
    for (const [k, value] of block.fromBox(coordinates).entries()) parameters[block.names[k]] = value;
  }
  return parameters;
}

function splitByBlock<Name extends string>(
  { blocks }: Problem<Name>,
  x: Float64Array,
): [ParameterBlock<Name>, number[]][] {
  const rest = [...x];
  return blocks.map((block) => [block, rest.splice(0, block.names.length)]);
}

function forEveryName<Name extends string, T>({ fixed }: Problem<Name>, create: () => T): Record<Name, T> {
  const values = {} as Record<Name, T>;
  for (const name in fixed) values[name] = create();
  return values;
}
