import assert from "node:assert/strict";
import { Floor } from "./floor.mjs";
import { timed } from "./measure.mjs";
import { startPython } from "./python.mjs";

const TOLERANCE = 1e-9;

/** One bar beside NumPy. The peers start from the fitted state and then follow the prices by themselves. */
export async function prepareBar(method, { quick }, warmUpBars) {
  const floor = new Floor({ method });
  const python = startPython("floor.py");
  // The compiler and the collector take more bars to settle than a quick run has turns.
  for (let bar = 0; bar < warmUpBars; bar++) {
    floor.advance();
    floor.figures();
  }
  const { filter, memory } = floor.runner.forecaster.state;
  const { margins, joint } = filter.model;
  const byMargin = (name) => Float64Array.from(margins, ({ parameters }) => parameters[name]);
  await python.call("start", {
    method,
    books: floor.books,
    prices: floor.latestPrices,
    garch: ["omega", "alpha", "gamma", "beta"].map(byMargin),
    variances: Float64Array.from(filter.margins, ({ variance }) => variance),
    dcc: [joint.a, joint.b, joint.target, filter.q],
    memory,
    bar: filter.bar,
  });
  const peer = (layout) => () => python.call("advance", { layout, prices: floor.latestPrices });
  return {
    warmUps: 4,
    rounds: quick ? 11 : 101,
    ours: () =>
      timed(() => {
        floor.advance();
        return floor.figures();
      }),
    peers: { "NumPy, dense": peer("dense"), "NumPy, sparse": peer("sparse") },
    check(figures, theirs) {
      for (const [book, { status, tails }] of figures.entries()) {
        assert.equal(status, "ok");
        for (const [k, ours] of tails.flatMap(({ quantile, mean }) => [quantile, mean]).entries())
          assert(
            Math.abs(ours / theirs[k][book] - 1) < TOLERANCE,
            `book ${book} has ${ours} against ${theirs[k][book]}`,
          );
      }
    },
    close: python.close,
  };
}
