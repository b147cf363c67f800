import { expect, test } from "vitest";
import { tailwatchJson } from "../support/cli.js";
import { expectRelative } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { dailyPrices, expectBadInput } from "./daily-desk.js";

const { rows, csv } = dailyPrices(400);

test("the next variance follows from the parameters and the decimal log returns", async () => {
  const flags = "--symbols BBB --mean zero --volatility garch --distribution normal".split(" ");
  const fit = await tailwatchJson(["fit", scratchFolder().write("p.csv", csv), ...flags]);
  const returns = rows.slice(1).map((row, t) => Math.log(row[1] / rows[t][1]));
  const { omega, alpha, beta } = fit.parameters;
  const meanSquare = returns.reduce((sum, value) => sum + value ** 2, 0) / 400;
  const next = returns.reduce((variance, value) => omega + alpha * value ** 2 + beta * variance, meanSquare);
  expectRelative(fit.nextVariance, next, 1e-3);
  expect(fit.logLikelihood).toBeGreaterThan(-200 * (Math.log(2 * Math.PI * meanSquare) + 1) - 1e-6);
  expect(fit).toHaveProperty("standardErrors");
});

test("the covariance has its rows in the order given", async () => {
  const file = scratchFolder().write("p.csv", csv);
  const [[aa, ab], [, bb]] = (await tailwatchJson(["fit", file, "--symbols", "AAA,BBB"])).nextCovariance;
  const [[first, cross], [, second]] = (await tailwatchJson(["fit", file, "--symbols", "BBB,AAA"])).nextCovariance;
  expect([first, second]).toEqual([bb, aa]);
  expectRelative(cross, ab, 1e-6);
});

test("the VaR parameter rescales the margin by the residuals' quantile at --confidence", async () => {
  const file = scratchFolder().write("p.csv", csv);
  const { parameters, varParameter } = await tailwatchJson(["fit", file, "--symbols", "BBB", "--confidence", "0.95"]);
  expectRelative(varParameter.quantile, 1.645, 0.1);
  expectRelative(varParameter.margins.BBB.omega, parameters.omega * varParameter.quantile ** 2, 1e-9);
  expect(varParameter.margins.BBB.beta).toBe(parameters.beta);
});

test("a BEKK's next covariance follows from its parameters and the returns", async () => {
  const file = scratchFolder().write("p.csv", csv);
  const fit = await tailwatchJson(["fit", file, "--symbols", "AAA,BBB", "--correlation", "scalar-bekk"]);
  const { A, B, "omega[BBB,AAA]": omega } = fit.parameters.bekk;
  const products = rows.slice(1).map((row, t) => Math.log(row[0] / rows[t][0]) * Math.log(row[1] / rows[t][1]));
  const start = products.reduce((sum, product) => sum + product) / 400;
  const next = products.reduce((covariance, product) => omega + A * A * product + B * B * covariance, start);
  expectRelative(fit.nextCovariance[0][1], next, 1e-3);
  expectRelative(fit.varParameter.bekk.A, A * fit.varParameter.quantile, 1e-9);
  expect(fit.standardErrors.bekk.B).toBeGreaterThan(0);
});

test.each([
  ["flat prices", csv.replace(/,[\d.]+$/gm, ",5"), /p\.csv: .*BBB never moves/],
  ["three returns", dailyPrices(3).csv, /p\.csv: .*returns/],
])("%s cannot be fitted", (_, text, cause) =>
  expectBadInput(["fit", scratchFolder().write("p.csv", text), "--symbols", "BBB"], cause),
);
