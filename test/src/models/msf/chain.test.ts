import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { Mixture } from "../../../../src/math/sampling/mcmc/mixture.js";
import { Proposal } from "../../../../src/math/sampling/mcmc/proposal.js";
import { Random } from "../../../../src/math/sampling/random.js";
import { Chain, posteriorOf } from "../../../../src/models/msf/chain.js";
import { parametersAt, pointOf } from "../../../../src/models/msf/parameters.js";
import { shockForms } from "../../../../src/models/msf/shock-forms.js";
import { draws } from "../../../support/simulate.js";
import { simulateHybrid } from "../../../support/simulate-msf.js";

const [SIZE, BARS, REPLICATES, ITERATIONS] = [3, 12, 1500, 10];
/** A right sampler exceeds this on any of the statistics with a chance below 0.1%. */
const CRITICAL_Z = 4;
const COVARIANCE = Float64Array.from(Matrix.diag([0.6, 0.4, 2, 2, 1.2]).to1DArray());
const proposal = new Mixture(
  [
    new Proposal([0.3, -2.2, 0.4, -0.3, -0.3], COVARIANCE),
    new Proposal(
      [-0.5, -2.6, -1, 0.5, 0],
      COVARIANCE.map((value) => value / 4),
    ),
  ],
  [0.6, 0.4],
);

function drawFromPrior({ uniform, normal }) {
  let phi = 2;
  while (Math.abs(phi) >= 1) phi = 10 * normal();
  const [low, high] = [uniform(), uniform()].sort((a, b) => a - b);
  return { phi, sigma: (-200 * Math.log(uniform())) ** -0.5, beta: low, gamma: high - low, h0: -Math.log(uniform()) };
}

/** Of the parameters, of the path, and of how both fit the shocks. */
function statistics(parameters, path, shocks) {
  const { phi, sigma, beta, gamma, h0 } = parameters;
  const { squares } = shockForms(shocks, parameters);
  const average = (term) => path.reduce((total, x, t) => total + term(x, t), 0) / BARS;
  const innovation = (x, t) => (x - phi * (path[t - 1] ?? 0)) / sigma;
  return [
    ...[phi, phi ** 2, Math.log(sigma), beta, beta ** 2, gamma, gamma ** 2, Math.log(h0)],
    average(innovation),
    average((x, t) => innovation(x, t) ** 2),
    average((x, t) => squares[t] * Math.exp(-x)),
    average((x, t) => innovation(x, t) * Math.log(squares[t])),
  ];
}

/**
 * Geweke's test, on independent replicates. Parameters and path that are drawn with their shocks are a draw from the
 * posterior, so a right sampler leaves the mean of every statistic as it was.
 */
function largestDrift({ posterior = posteriorOf, proposing = proposal } = {}) {
  const [source, random] = [draws(1), new Random(2)];
  const changes = Array.from({ length: REPLICATES }, () => {
    const truth = drawFromPrior(source);
    const { shocks: rows, path } = simulateHybrid(truth, Matrix.eye(SIZE), BARS, source);
    const shocks = { size: SIZE, rows: Float64Array.from(rows.flat()), dimensions: new Float64Array(BARS).fill(SIZE) };
    const chain = new Chain(posterior(shocks), random, pointOf(truth), Float64Array.from(path));
    for (let k = 0; k < ITERATIONS; k++) chain.iterate(proposing);
    const before = statistics(truth, path, shocks);
    return statistics(parametersAt(chain.point), chain.path, shocks).map((value, i) => value - before[i]);
  });
  const table = new Matrix(changes);
  const spreads = table.standardDeviation("column");
  return Math.max(...table.mean("column").map((mean, i) => (Math.abs(mean) * Math.sqrt(REPLICATES)) / spreads[i]));
}

describe("the joint-distribution test", () => {
  test("passes the sampler", () => {
    expect(largestDrift()).toBeLessThan(CRITICAL_Z);
  });

  test("fails one that leaves out a Jacobian", () => {
    const posterior = (shocks) => {
      const right = posteriorOf(shocks);
      return { ...right, logPrior: (parameters) => right.logPrior(parameters) - Math.log(parameters.beta) };
    };
    expect(largestDrift({ posterior })).toBeGreaterThan(CRITICAL_Z);
  });

  test("fails one whose likelihood miscounts the symbols", () => {
    const posterior = (shocks) => posteriorOf({ ...shocks, dimensions: shocks.dimensions.map((size) => size - 1) });
    expect(largestDrift({ posterior })).toBeGreaterThan(CRITICAL_Z);
  });

  test("fails one that leaves out Hastings' correction", () => {
    const proposing = Object.assign(Object.create(proposal), { logDensity: () => 0 });
    expect(largestDrift({ proposing })).toBeGreaterThan(CRITICAL_Z);
  });
});
