import assert from "node:assert/strict";
import { fitGarch } from "../../../dist/src/models/volatility/fit-garch.js";
import { simulateReturns } from "../market.mjs";
import { timed } from "../measure.mjs";
import { startPython } from "../python.mjs";

const RETURNS = 2500;
const SERIES_A_TURN = 10;
const WARM_UP_FITS = 200;

/** GJR-t from a cold start, on new series in every turn. */
export const row = {
  target: 10,
  async prepare({ quick }) {
    const python = startPython("garch.py");
    const seriesOf = (turn) =>
      Array.from({ length: SERIES_A_TURN }, (_, i) => simulateReturns(1, RETURNS, turn * SERIES_A_TURN + i)[0]);
    const perFit = ({ ms, answer }) => ({ ms: ms / SERIES_A_TURN, answer });
    // The compiler takes far more fits to settle than the peer could match in a quick run.
    for (const returns of simulateReturns(WARM_UP_FITS, RETURNS)) fitGarch(returns, { distribution: "t" });
    await python.call("fit", { series: seriesOf(0), distribution: "t" });
    return {
      warmUps: 1,
      rounds: quick ? 3 : 41,
      ours(turn) {
        const series = seriesOf(turn);
        return perFit(timed(() => series.map((returns) => fitGarch(returns, { distribution: "t" }).logLikelihood)));
      },
      peers: { arch: async (turn) => perFit(await python.call("fit", { series: seriesOf(turn), distribution: "t" })) },
      check(ours, theirs) {
        for (const [i, value] of ours.entries())
          assert(value > theirs[i] - 1e-6 && value < theirs[i] + 0.01, `log-likelihood ${value} against ${theirs[i]}`);
      },
      close: python.close,
    };
  },
};
