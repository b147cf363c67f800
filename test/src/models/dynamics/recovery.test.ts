import { expect, test } from "vitest";
import { fitDynamics } from "../../../../src/models/dynamics/fit-dynamics.js";
import { reportFit } from "../../../../src/models/dynamics/report.js";
import { expectAbsolute } from "../../../support/numbers.js";
import { draws, equicorrelation, noise, sampleOf, simulateDcc } from "../../../support/simulate.js";
import { bekkPath, seriesPath, spilloverPath, transposed } from "../../../support/simulate-dynamics.mjs";

const BARS = 4000;

/** Each estimate is within 3.5 of its standard errors, and those are small enough for that to mean something. */
function expectRecovered(estimates, errors, truth) {
  expect(Object.keys(estimates).sort()).toEqual(Object.keys(truth).sort());
  for (const [name, value] of Object.entries(truth)) {
    expectAbsolute(estimates[name], value, 3.5 * errors[name], name);
    expect(errors[name], `error of ${name}`).toBeLessThan(/^(omega|nu)/.test(name) ? 0.6 * Math.abs(value) : 0.12);
  }
}

test.each([
  [
    { mean: "arma", distribution: "t" },
    { mu: 1e-3, phi: 0.7, theta: -0.4, omega: 5e-6, alphas: [0.04], gammas: [0.1], betas: [0.86] },
    { mu: 1e-3, phi: 0.7, theta: -0.4, omega: 5e-6, alpha: 0.04, gamma: 0.1, beta: 0.86, nu: 6 },
  ],
  [
    { volatility: "egarch" },
    { omega: -0.46, alphas: [0.18], gammas: [-0.08], betas: [0.95], isLogarithmic: true },
    { omega: -0.46, alpha: 0.18, gamma: -0.08, beta: 0.95 },
  ],
  [
    { p: 2 },
    { omega: 8e-6, alphas: [0.03, 0.1], gammas: [0.15, 0.05], betas: [0.68] },
    { omega: 8e-6, alpha: 0.03, alpha2: 0.1, gamma: 0.15, gamma2: 0.05, beta: 0.68 },
  ],
  [
    { volatility: "garch", q: 2 },
    { omega: 8e-6, alphas: [0.25], betas: [0.1, 0.57] },
    { omega: 8e-6, alpha: 0.25, beta: 0.1, beta2: 0.57 },
  ],
  [
    { volatility: "garch", p: 2, q: 0 },
    { omega: 5e-5, alphas: [0.2, 0.3], betas: [] },
    { omega: 5e-5, alpha: 0.2, alpha2: 0.3 },
  ],
])("%j", (choices, process, truth) => {
  const { returns } = seriesPath(process, noise(BARS, 1, truth.nu), { variance: 1e-4 });
  const { parameters, standardErrors } = reportFit(sampleOf([returns]), choices);
  expectRecovered(parameters, standardErrors, truth);
});

test.each(["spillover", "garch"])("a VAR(1) mean with %s variances, on different scales", (volatility) => {
  const cross = volatility === "spillover" ? [0.02, 0.2] : [0, 0];
  const truth = {
    omega: [1e-5, 2e-5],
    a: [
      [0.08, cross[0]],
      [cross[1], 0.06],
    ],
    beta: [0.7, 0.85],
    phi: [
      [0.2, -0.1],
      [0.3, 0.1],
    ],
  };
  const { residuals } = simulateDcc({ a: 0.04, b: 0.93, target: equicorrelation(2, 0.5) }, BARS, 2);
  const { rows } = spilloverPath(truth, transposed(residuals), { variances: [1e-4, 4e-4] });
  const { parameters, standardErrors } = reportFit(sampleOf(transposed(rows)), { mean: "var1", volatility });
  for (const [i, j] of [
    [0, 1],
    [1, 0],
  ]) {
    expectRecovered(parameters.margins[`S${i}`], standardErrors.margins[`S${i}`], {
      ...{ mu: 0, phi: truth.phi[i][i], [`lead[S${j}]`]: truth.phi[i][j] },
      ...{ omega: truth.omega[i], alpha: truth.a[i][i], beta: truth.beta[i] },
      ...(volatility === "spillover" && { [`spillover[S${j}]`]: truth.a[i][j] }),
    });
  }
  expectRecovered({ a: parameters.a, b: parameters.b }, standardErrors, { a: 0.04, b: 0.93 });
});

function bekkSample(truth, bars, nu = undefined) {
  const { shocks } = draws(3);
  const start = truth.omega.map((row) => row.map((entry) => 20 * entry));
  return sampleOf(
    transposed(
      bekkPath(
        truth,
        Array.from({ length: bars }, () => shocks(start.length, nu)),
        start,
      ).rows,
    ),
  );
}

const omega = [
  [6e-6, 4e-6],
  [4e-6, 16e-6],
];

test.each([
  [
    "scalar-bekk",
    [
      [0.3, 0],
      [0, 0.3],
    ],
    [
      [0.93, 0],
      [0, 0.93],
    ],
  ],
  [
    "diagonal-bekk",
    [
      [0.35, 0],
      [0, 0.2],
    ],
    [
      [0.9, 0],
      [0, 0.96],
    ],
  ],
  [
    "bekk",
    [
      [0.35, -0.08],
      [0.15, 0.25],
    ],
    [
      [0.9, 0.03],
      [-0.06, 0.94],
    ],
  ],
])("%s with t shocks", (correlation, a, b) => {
  const { parameters, standardErrors } = reportFit(bekkSample({ omega, a, b }, BARS, 8), {
    correlation,
    distribution: "t",
  });
  const truth = Object.keys(parameters.bekk).map((name) => {
    const [, matrix, i = 0, j = 0] = name.match(/^(\w+)(?:\[S(\d),S(\d)\])?$/);
    return [name, { omega, A: a, B: b }[matrix][i][j]];
  });
  expect(truth).toHaveLength({ "scalar-bekk": 5, "diagonal-bekk": 7, bekk: 11 }[correlation]);
  expectRecovered(
    { ...parameters.bekk, nu: parameters.nu },
    { ...standardErrors.bekk, nu: standardErrors.nu },
    { ...Object.fromEntries(truth), nu: 8 },
  );
});

test("a scalar BEKK of 12 symbols, by composite likelihood", () => {
  const scalar = (value) => equicorrelation(12, 0).map((row) => row.map((entry) => value * entry));
  const truth = {
    omega: equicorrelation(12, 0.4).map((row) => row.map((entry) => 4e-6 * entry)),
    a: scalar(0.2),
    b: scalar(0.96),
  };
  const { parameters, standardErrors, notes } = reportFit(bekkSample(truth, 1500), { correlation: "scalar-bekk" });
  expectRecovered(parameters.bekk, standardErrors.bekk, { A: 0.2, B: 0.96 });
  expect(notes[0]).toContain("composite likelihood");
});

test("a simpler BEKK stands in where the one asked for cannot be fitted, and the fault says which", () => {
  const [x, y, z] = [1, 2, 3].map((seed) => noise(60, seed));
  expect(fitDynamics(sampleOf([x, y, z]), { correlation: "bekk" }).faults).toEqual([
    "bekk: the window is too short for 24 parameters; diagonal-bekk stands in",
  ]);
  expect(fitDynamics(sampleOf([x, y, x.map((value, t) => value - y[t])]), { correlation: "bekk" }).faults).toEqual([
    "bekk: some symbols move as one; a scalar BEKK that targets the sample covariance stands in",
  ]);
  const wide = sampleOf(Array.from({ length: 11 }, (_, seed) => noise(60, seed)));
  expect(fitDynamics(wide, { correlation: "bekk" }).faults).toEqual([
    "correlation: bekk takes at most 6 symbols, not 11; use correlation: scalar-bekk, which stands in",
  ]);
});
