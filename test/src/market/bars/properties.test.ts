import fc from "fast-check";
import { expect, test } from "vitest";
import { Rig, YEAR_S } from "./rig.js";

/** Ticks that go forward by `step`, each then moved by `slip`. */
function stream(step, slip, price, symbol, id = fc.constant(undefined)) {
  return fc.array(fc.tuple(step, slip, price, symbol, id), { maxLength: 60, size: "max" }).map((rows) => {
    let second = 0;
    return rows.map(([forward, moved, ...rest]) => {
      second += forward;
      return [second + moved, ...rest];
    });
  });
}

const dirty = stream(
  fc.constantFrom(0, 1, 5, 20, 300),
  fc.constantFrom(0, 0, 0, 0, -1, -90, YEAR_S),
  fc.constantFrom(100, 100.01, 100.02, 70, 0, [101, 100]),
  fc.constantFrom("A", "B"),
  fc.option(fc.nat(20), { nil: undefined, freq: 2 }),
);
const outcome = ({ bars, rejections }) => ({ bars, rejections });

test("batching never changes the bars or the rejections", () => {
  fc.assert(
    fc.property(dirty, fc.integer({ min: 1, max: 7 }), (ticks, size) => {
      const rig = new Rig();
      for (let i = 0; i < ticks.length; i += size) rig.send(ticks.slice(i, i + size));
      expect(outcome(rig.end())).toEqual(outcome(new Rig().send(ticks).end()));
    }),
  );
});

test("a builder restored at any point goes on as if it had not stopped", () => {
  fc.assert(
    fc.property(dirty, fc.array(fc.constantFrom(0, 0, 0, 3, 70), { minLength: 1 }), (ticks, waits) => {
      const [steady, restored] = [false, true].map((restores) => {
        const rig = new Rig({ partitions: [0, 1] });
        for (const [i, tick] of ticks.entries()) {
          rig.send([tick], { partition: Number(tick[2] === "B") }).wait(waits[i % waits.length]);
          if (restores) rig.restore();
        }
        return outcome(rig.end());
      });
      expect(restored).toEqual(steady);
    }),
  );
});

test("however partitions interleave, each bar has the last price of each symbol", () => {
  const price = fc.integer({ min: 10_000, max: 10_020 }).map((cents) => cents / 100);
  const orderly = (symbol) =>
    stream(fc.constantFrom(0, 1, 20, 300), fc.constantFrom(0, 0, -1), price, fc.constant(symbol));
  fc.assert(
    fc.property(orderly("A"), orderly("B"), fc.infiniteStream(fc.nat(1)), (a, b, turns) => {
      const rig = new Rig({ partitions: [0, 1] });
      for (const queues = [[...a], [...b]]; queues.flat().length > 0; ) {
        const partition = turns.next().value;
        rig.send(queues[partition].splice(0, 1), { partition });
      }
      const expected = new Map();
      for (const [second, last, symbol] of [...a, ...b].sort(([x], [y]) => x - y)) {
        const start = Math.floor(second / 60) * 60;
        expected.set(start, { ...expected.get(start), [symbol]: last });
      }
      expect(rig.end().closes).toEqual([...expected].map(([start, { A, B }]) => [start, ...[A, B].filter(Boolean)]));
      expect(rig.reasons).toEqual([]);
    }),
  );
});
