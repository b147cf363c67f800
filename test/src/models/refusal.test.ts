import { afterEach, expect, test, vi } from "vitest";
import { minimiseInBox } from "../../../src/math/optimise/minimise.js";
import { fitJoint } from "../../../src/models/joint/fit-joint.js";
import { fitGarch } from "../../../src/models/volatility/fit-garch.js";
import { equicorrelation, simulateMarket } from "../../support/simulate.js";

vi.mock("../../../src/math/optimise/minimise.js", async (original) => ({
  minimiseInBox: vi.fn((await original()).minimiseInBox),
}));
const realSearch = vi.mocked(minimiseInBox).getMockImplementation();
afterEach(() => vi.mocked(minimiseInBox).mockReset());

const market = (seed) =>
  simulateMarket(
    { omega: 0.05, alpha: 0.1, beta: 0.85 },
    { a: 0.05, b: 0.9, target: equicorrelation(2, 0.5) },
    400,
    seed,
  ).sample;

/** The real search, misled by a reversed gradient, cannot leave its start. */
const stuck = (objective, start, box) =>
  realSearch(
    (x, gradient) => {
      const value = objective(x, gradient);
      gradient.set(gradient.map((slope) => -slope));
      return value;
    },
    start,
    box,
  );

/** Claims a maximum at the largest omega. */
function astray(objective, start, box) {
  const x = start.with(0, box.upper[0]);
  return { x, value: objective(x, new Float64Array(x.length)), converged: true };
}

test.each([
  ["at its start", stuck, "not converged"],
  ["worse than a constant variance", astray, "a constant variance fits better"],
])("a search that stops %s is refused, and the last good parameters stay", (_, faulty, message) => {
  const good = fitJoint(market(1)).model;
  vi.mocked(minimiseInBox).mockImplementation(faulty);
  for (const distribution of ["normal", "t"])
    expect(() => fitGarch(market(2)[0].values, { distribution })).toThrow(message);
  const { model, faults } = fitJoint(market(2), {}, good);
  expect(model.margins.map(({ parameters }) => parameters)).toEqual(good.margins.map(({ parameters }) => parameters));
  expect(faults[0]).toMatch(new RegExp(`^S0: .*${message}.*the last good parameters stay$`));
});

test("refused correlations keep their last weights; a first fit falls back on EWMA and constant ones", () => {
  const good = fitJoint(market(1)).model;
  vi.mocked(minimiseInBox).mockImplementation(stuck);
  expect(fitJoint(market(2), {}, good).model.joint).toMatchObject({ a: good.joint.a, b: good.joint.b });
  const { model, faults } = fitJoint(market(2));
  expect(model.margins[0].parameters).toMatchObject({ omega: 0, beta: 0.94 });
  expect(model.joint).toMatchObject({ a: 0, b: 0 });
  expect(faults).toHaveLength(3);
});
