import { describe, expect, test } from "vitest";
import { normal } from "../../src/math/distributions/normal.js";
import { skewedT } from "../../src/math/distributions/skewed-t.js";
import { evaluateAt } from "../../src/math/optimise/likelihood.js";
import { fitGarch } from "../../src/models/volatility/fit-garch.js";
import { advance, forecastVariances, initialState } from "../../src/models/volatility/garch.js";
import { garchLikelihood } from "../../src/models/volatility/garch-likelihood.js";
import { INNOVATIONS } from "../../src/models/volatility/innovations.js";
import { referenceValues } from "../support/market-data.js";
import { expectAbsolute, expectRelative } from "../support/numbers.js";
import { dailyColumn, percentReturns } from "./daily-returns.js";

const reference = referenceValues("garch.json");
const dax = percentReturns("DAX");

function expectNextDay(fit, distribution, peer, tolerance) {
  const law = distribution === "normal" ? normal : skewedT(fit.parameters.nu, fit.parameters.lambda);
  const sigma = Math.sqrt(fit.next.variance);
  for (const { alpha, VaR, ES } of peer.next_day) {
    expectRelative(-fit.next.mean - sigma * law.quantile(alpha), VaR, tolerance, "VaR");
    expectRelative(-fit.next.mean - sigma * law.tailMean(alpha), ES, tolerance, "ES");
  }
}

test("the DEM/GBP benchmark of Fiorentini, Calzolari and Panattoni", () => {
  const { published } = reference.dem2gbp;
  const fit = fitGarch(dailyColumn("dem2gbp.csv", "return_pct"), { mean: "constant", volatility: "garch" });
  const errors = fit.standardErrors();
  for (const name of ["mu", "omega", "alpha", "beta"]) {
    expectRelative(fit.parameters[name], published.params[name], 1e-4, name);
    expectRelative(errors[name], published.se_qmle[name], 1e-3, `standard error of ${name}`);
  }
  expectAbsolute(fit.logLikelihood, published.loglik_evaluated_at_these_params, 1e-4);
});

const models = ["constant", "AR1"].flatMap((mean) =>
  ["GARCH", "GJR"].flatMap((volatility) =>
    ["normal", "t", "skewt"].map((law) => ({
      name: `${mean}-${volatility}-${law}`,
      mean: mean.toLowerCase(),
      volatility: volatility.toLowerCase(),
      distribution: law.replace("skewt", "skew-t"),
    })),
  ),
);

describe.each(models.filter(({ mean }) => mean === "constant"))("DAX $name from the same start", (model) => {
  const peer = reference.dax.models[model.name].scipy_presample;

  test("the filter and likelihood at the peer's parameters", () => {
    const parameters = { phi: 0, gamma: 0, nu: 0, lambda: 0, ...peer.params };
    const state = initialState(parameters, dax);
    const sigmas = dax.map((value) => {
      const sigma = Math.sqrt(state.variance);
      advance(parameters, state, value);
      return sigma;
    });
    const expected = [...peer.sigma_first3, ...peer.sigma_last3];
    for (const [i, sigma] of [...sigmas.slice(0, 3), ...sigmas.slice(-3)].entries())
      expectRelative(sigma, expected[i], 1e-9);
    expectRelative(state.variance, peer.variance_next, 1e-9);
    const logLikelihood = garchLikelihood(Float64Array.from(dax), INNOVATIONS[model.distribution], 0);
    expectAbsolute(evaluateAt({ logLikelihood, fixed: parameters }, parameters), peer.loglik, 1e-6);
  });

  test("the fit", () => {
    const fit = fitGarch(dax, model);
    expect(fit.logLikelihood).toBeGreaterThan(peer.loglik - 1e-3);
    for (const name of ["alpha", "beta", "gamma"])
      expectAbsolute(fit.parameters[name], peer.params[name] ?? 0, 1e-3, name);
    if (peer.params.nu) expectRelative(fit.parameters.nu, peer.params.nu, 0.01);
    expectNextDay(fit, model.distribution, peer, 1e-3);
  });
});

test.each(models)("DAX $name against arch, which starts differently", (model) => {
  const peer = reference.dax.models[model.name].arch;
  const fit = fitGarch(dax, model);
  expectAbsolute(fit.logLikelihood, peer.loglik, model.mean === "ar1" ? 2 : 0.5);
  for (const name of ["alpha", "beta", "gamma"])
    expectAbsolute(fit.parameters[name], peer.params[`${name}[1]`] ?? 0, 0.01, name);
  expectRelative(fit.parameters.omega, peer.params.omega, 0.15);
  for (const [step, variance] of forecastVariances(fit.parameters, fit.next, 10).entries()) {
    expectRelative(variance, peer.variance_forecast[step], 0.03, `variance ${step + 1} bars ahead`);
  }
  expectNextDay(fit, model.distribution, peer, 0.015);
});
