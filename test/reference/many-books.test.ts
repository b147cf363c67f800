import { beforeAll, expect, test } from "vitest";
import {
  CAPITAL,
  loadMarket,
  MARKETS,
  ORDINARY_KINDS,
  outcomesUnder,
  summaryOf,
  TRACKING_NOISE,
} from "../../scripts/study/many-books.mjs";
import { figuresOf } from "../../scripts/study/replay.mjs";
import { median, NORMAL_VAR } from "../src/risk/blend/rig.js";
import { dataPath } from "../support/market-data.js";
import { expectBetween } from "../support/numbers.js";
import { report } from "./coverage-support.js";

/** The daily stocks are taken whole. Of the other files, the last so many forecasts keep the suite short. */
const FORECASTS = { intraday: 3000, fx: 3000, crypto: 4000 };
const results = {};
const pooled = (method) => Object.values(results).flatMap((result) => result[method]);

beforeAll(async () => {
  for (const [name, data] of Object.entries(MARKETS)) {
    const { bars, portfolios } = await loadMarket(dataPath(data.file), data);
    const loaded = { bars: bars.slice(name in FORECASTS ? -(FORECASTS[name] + data.window + 1) : 0), portfolios };
    const { run, outcomes } = outcomesUnder({ method: "blend" }, data, loaded);
    const hedge = median(figuresOf(run, { model: "main", portfolio: "hedge-0" }).map((figure) => figure.var));
    results[name] = { hedge, blend: outcomes, fhs: outcomesUnder({ method: "fhs" }, data, loaded).outcomes };
  }
});

/** How much lower blend's mean FZ0 is. */
function gainOn(kinds) {
  const gain = summaryOf(pooled("fhs"), kinds).score - summaryOf(pooled("blend"), kinds).score;
  process.stdout.write(`${kinds}, FZ0 gain: ${gain.toFixed(3)}\n`);
  return gain;
}

test.each([...ORDINARY_KINDS, "hedge"])("blend covers %s books, and scores no worse than fhs on them", (kind) => {
  report(`${kind}, fhs`, summaryOf(pooled("fhs"), [kind]).rate);
  expectBetween(report(`${kind}, blend`, summaryOf(pooled("blend"), [kind]).rate), 0.007, 0.014);
  expect(gainOn([kind])).toBeGreaterThan(-0.005);
});

test("it scores better on the ordinary books together", () => {
  expect(gainOn(ORDINARY_KINDS)).toBeGreaterThan(0.01);
});

test.each([
  ["daily", 0.016],
  ["wide", 0.025],
])("it covers the book of least variance on the %s stocks", (name, most) => {
  report(`optimised, ${name}, fhs`, summaryOf(results[name].fhs, ["optimised"]).rate);
  expectBetween(report(`optimised, ${name}, blend`, summaryOf(results[name].blend, ["optimised"]).rate), 0.005, most);
});

test.each(["daily", "wide", "fx"])("an index hedge on the %s file has the VaR of its tracking noise", (name) => {
  const ratio = results[name].hedge / (NORMAL_VAR * TRACKING_NOISE * CAPITAL);
  expectBetween(report(`hedge, ${name}, median VaR over the truth`, ratio), 0.85, 1.25);
});
