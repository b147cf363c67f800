import fc from "fast-check";
import { expect, test } from "vitest";
import { ReturnWindow } from "../../../src/models/return-window.js";

test("a window holds the latest bars, also after it is given another length", () => {
  const bars = fc.array(fc.constantFrom(undefined, 0, 0.5, -1), { maxLength: 30, size: "max" });
  const length = fc.integer({ min: 1, max: 12 });
  fc.assert(
    fc.property(bars, length, length, (returns, first, second) => {
      const original = new ReturnWindow(first);
      for (const value of returns) original.push(new Map(value === undefined ? [] : [["A", value]]));
      const window = new ReturnWindow(second, original.state);
      const kept = returns.slice(-Math.min(first, second));
      const [{ values, observed }] = window.sample(["A"]);
      expect([...values].map((value, t) => (observed[t] ? value : undefined))).toEqual(kept);
      expect(window.observations("A")).toBe(kept.filter((value) => value !== undefined).length);
      expect(window.hasMoved("A")).toBe(kept.some(Boolean));
    }),
  );
});
