import { expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { Engine } from "../../../../src/engine/engine.js";
import { runFit } from "../../../../src/figures/refit.js";
import { Stepper } from "../../../../src/pipeline/stepper.js";
import { coverage, DESIGNS } from "../../../support/band-study.mjs";
import { expectBetween } from "../../../support/numbers.js";

test("on design F the 95% bands hold the true VaR about that often", async () => {
  const models = { fhs: { method: "fhs" }, spherical: { method: "spherical" } };
  const rows = await coverage({ settingsOf, Engine, Stepper, runFit }, DESIGNS.F, models, 60);
  for (const model of Object.keys(models)) {
    const own = rows.filter((row) => row.model === model);
    expect(own).toHaveLength(4);
    expectBetween(own.reduce((total, { covered }) => total + covered, 0) / own.length, 0.88, 0.99);
  }
});

test.each([
  ["F, 10 bars", "fhs"],
  ["independent, 10 bars", "historical"],
])("on design %s the bands of %s hold the true VaR, and are not much wider than that needs", async (design, method) => {
  const rows = await coverage({ settingsOf, Engine, Stepper, runFit }, DESIGNS[design], { main: { method } }, 20);
  expect(rows.reduce((total, { covered }) => total + covered, 0) / rows.length).toBeGreaterThan(0.85);
  for (const { width } of rows) expectBetween(width, 0.1, 0.5);
});
