import assert from "node:assert/strict";
import { runFit } from "../../../dist/src/figures/refit.js";
import { Floor } from "../floor.mjs";
import { timed } from "../measure.mjs";
import { startPython } from "../python.mjs";

/** The default for a window of 1,000. */
const REFIT_EVERY = 100;

/** The default model's second fit, with its installing. Both sides may start from the first fit's parameters. */
export const row = {
  target: 3,
  prepare({ quick }) {
    const python = startPython("garch.py");
    const floor = new Floor({ method: "fhs", refitEvery: REFIT_EVERY });
    while (!floor.runner.progress.pending) floor.advance();
    const request = floor.runner.progress.pending;
    const series = request.sample.map(({ values }) => values);
    const starts = request.previous.margins.map(({ parameters }) => parameters);
    return {
      // The first fit has warmed this side, and the peer's time is the sum of 500 fits.
      warmUps: 0,
      rounds: quick ? 1 : 5,
      ours: () =>
        timed(() => {
          floor.install(runFit(request));
          return floor.runner.forecaster.parameters.margins;
        }),
      peers: { arch: () => python.call("fit", { series, distribution: "normal", starts }) },
      check(margins, theirs) {
        const gains = margins.map(({ parameters }, i) => normalLogLikelihood(parameters, series[i]) - theirs[i]);
        for (const [i, gain] of gains.entries()) assert(gain > -1e-3, `margin ${i} is worse by ${-gain}`);
      },
      close: python.close,
    };
  },
};

function normalLogLikelihood({ omega, alpha, gamma, beta }, returns) {
  const presample = returns.reduce((total, value) => total + value ** 2, 0) / returns.length;
  let variance = omega + (alpha + gamma / 2 + beta) * presample;
  let total = 0;
  for (const value of returns) {
    total -= (Math.log(2 * Math.PI * variance) + value ** 2 / variance) / 2;
    variance = omega + (value < 0 ? alpha + gamma : alpha) * value ** 2 + beta * variance;
  }
  return total;
}
