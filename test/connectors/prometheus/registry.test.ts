import { Counter, Gauge, Registry } from "prom-client";
import { expect, test } from "vitest";
import { MetricRegistry } from "../../../connectors/prometheus/registry.js";

const LABELS = ["portfolio", "confidence"];
const SERIES = [
  [{ portfolio: 'a "b"\\\né', confidence: 0.99 }, 1e21],
  [{ portfolio: "c", confidence: 0.99 }, 0.1],
  [{ portfolio: "c", confidence: 0.975 }, 0],
  [{ portfolio: "c", confidence: 0.99 }, 0.2],
];

test("series are written as prom-client writes them, and unknown ones are left out", async () => {
  const [ours, theirs] = [new MetricRegistry(), new Registry()];
  for (const [Kind, name, labelNames, series] of [
    [Gauge, "level", LABELS, SERIES],
    [Gauge, "none", LABELS, []],
    [Counter, "things_total", [], [[{}, 3]]],
  ]) {
    const metric = new Kind({ name: `tailwatch_${name}`, help: "Help.", labelNames, registers: [theirs] });
    for (const [labels, value] of series) metric.inc(labels, value);
    ours.series(name, "Help.", labelNames, (put) => {
      for (const [labels, value] of series) put(labels, value);
      for (const unknown of [undefined, Number.NaN, 1 / 0]) put({ portfolio: "d", confidence: 0.9 }, unknown);
    });
  }
  const text = await ours.render();
  expect(text.slice(text.indexOf("# HELP tailwatch_level"))).toBe(await theirs.metrics());
});
