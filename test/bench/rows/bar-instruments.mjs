import assert from "node:assert/strict";
import { InstrumentDesk } from "../instrument-desk.mjs";
import { timed } from "../measure.mjs";
import { startPython } from "../python.mjs";

/** The peer's bonds are exact. Its American options are Barone-Adesi and Whaley's, which are the rougher of the two. */
const [OF_OPTIONS, OF_BONDS] = [0.03, 1e-3];

/** A whole bar of the engine, with 2,000 options and 2,000 bonds in 1,000 past scenarios, beside their revaluation alone. */
export const row = {
  target: 1,
  async prepare({ quick }) {
    const desk = new InstrumentDesk();
    const python = startPython("instruments.py");
    await python.call("start", desk.description());
    return {
      warmUps: 3,
      rounds: quick ? 5 : 21,
      ours: () => timed(() => desk.advance()),
      peers: { NumPy: () => python.call("advance", desk.latest()) },
      check(figures, theirs) {
        for (const [book, { portfolio, status, reason, var: ours }] of figures.entries()) {
          assert.equal(status, "ok", reason);
          const tolerance = book < figures.length / 2 ? OF_OPTIONS : OF_BONDS;
          assert(Math.abs(ours / theirs[book] - 1) < tolerance, `${portfolio} has ${ours} against ${theirs[book]}`);
        }
      },
      close: python.close,
    };
  },
};
