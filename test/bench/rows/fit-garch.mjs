import assert from "node:assert/strict";
import { fitGarch } from "../../../dist/src/models/volatility/fit-garch.js";
import { simulateReturns } from "../market.mjs";
import { timed } from "../measure.mjs";
import { startPython } from "../python.mjs";

const RETURNS = 2500;
const SERIES_A_TURN = 10;

/** GJR-t from a cold start, on new series in every turn. */
export const fitGarchRow = {
  name: "fit-garch",
  target: 10,
  prepare({ quick }) {
    const python = startPython("garch.py");
    const seriesOf = (turn) =>
      Array.from({ length: SERIES_A_TURN }, (_, i) => simulateReturns(1, RETURNS, turn * SERIES_A_TURN + i)[0]);
    const perFit = ({ ms, answer }) => ({ ms: ms / SERIES_A_TURN, answer });
    return {
      warmUps: 4,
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
