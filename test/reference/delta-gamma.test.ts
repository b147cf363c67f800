import { test } from "vitest";
import { european } from "../../src/instruments/options/european.js";
import { quadraticTail } from "../../src/math/tails/quadratic-form.js";
import { deltaGammaLoss } from "../../src/risk/delta-gamma.js";
import { referenceValues } from "../support/market-data.js";
import { expectAbsolute, expectRelative } from "../support/numbers.js";

const reference = referenceValues("delta-gamma.json");

test.each(reference.delta_gamma.books)("delta-gamma inversion: $name", ({ theta, delta, Gamma, Sigma, risk }) => {
  const loss = deltaGammaLoss(
    { theta, delta: Float64Array.from(delta), gamma: Float64Array.from(Gamma.flat()) },
    { mean: new Float64Array(3), covariance: Float64Array.from(Sigma.flat()) },
  );
  for (const { alpha, VaR, ES } of risk) {
    const { quantile, mean } = quadraticTail(loss, alpha);
    expectRelative(quantile, VaR, 1e-6, "VaR");
    expectRelative(mean, ES, 1e-6, "ES");
  }
});

test.each(reference.black_scholes.options)("QuantLib's $type at $spot, strike $strike, $days days", (option) => {
  const claim = { ...option, side: option.type === "call" ? 1 : -1, dividendYield: option.dividend_yield };
  const greeks = european(claim, option.days / 365).greeks(option.spot, option.vol);
  for (const name of ["price", "delta", "gamma"]) {
    expectAbsolute(greeks[name], option[name], Math.max(1e-12, 1e-9 * Math.abs(option[name])), name);
  }
});
