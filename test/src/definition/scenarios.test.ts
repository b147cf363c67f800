import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { scenariosOf, scenariosWith } from "../../../src/definition/scenarios.js";

function define(model) {
  const { definition } = settingsOf({
    bar: "1d",
    models: { main: { window: 300, ...model } },
    portfolios: { book: { positions: { A: 1, B: 1 } } },
  });
  return [definition.models[0], definition];
}

test.each([
  [{ method: "fhs" }, { key: "window", count: 300 }],
  [{ method: "naive" }, { key: "window", count: 300 }],
  [{ method: "vhs", distribution: "t" }, undefined],
  [{ method: "spherical" }, { key: "window", count: 1200 }],
  [
    { method: "spherical", universe: ["A", "B", "C"] },
    { key: "window", count: 1800 },
  ],
  [{ method: "parametric", distribution: "portfolio-t" }, undefined],
  [
    { method: "parametric", distribution: "skew-t" },
    { key: "paths", count: 10_000 },
  ],
  [
    { method: "orthogonal-evt", paths: 500 },
    { key: "paths", count: 500 },
  ],
  [{ method: "orthogonal-evt", aggregate: "sum" }, undefined],
])("the scenarios of %j", (model, expected) => {
  expect(scenariosOf(...define(model))).toEqual(expected);
});

test("pooled residuals grow with the symbols that a model follows", () => {
  const [model] = define({ method: "spherical" });
  expect(scenariosWith(model, 5)).toEqual({ key: "window", count: 3000 });
});
