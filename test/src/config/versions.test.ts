import { expect, test } from "vitest";
import { ConfigDocument } from "../../../src/config/document.js";
import { loadSettings, settingsOf } from "../../../src/config/load.js";
import { blendObjection } from "../../../src/config/models.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";

const desk = { bar: "1d", portfolios: { book: { positions: { A: 100, B: -40 } } } };
const methodsOf = (config) => settingsOf({ ...desk, ...config }).definition.models.map(({ method }) => method);

test.each([
  [undefined, "fhs"],
  [1, "fhs"],
  [2, "blend"],
])("under version %s a model without a method is %s", (version, method) => {
  expect(methodsOf({ version })).toEqual([method]);
  const models = { a: null, b: { method: undefined, window: 500 }, c: { method: "fhs" }, main: { method: "vhs" } };
  expect(methodsOf({ version, models })).toEqual([method, method, "fhs", "vhs"]);
});

test("a version from the environment counts", async () => {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the config reads the environment so
  const text = "version: ${VERSION}\nbar: 1d\nportfolios: { book: { positions: { A: 1 } } }\n";
  const { definition } = await loadSettings(new ConfigDocument(text, "c.yaml", { VERSION: "2" }), undefined);
  expect(definition).toMatchObject({ models: [{ method: "blend" }], backtestsHistory: true });
});

test.each([
  [{ root: "cholesky" }, "root"],
  [{ bands: "bootstrap" }, "bands"],
  [{ bands: { method: "bootstrap", draws: 50 } }, "bands"],
])("%j needs fhs, and version 2 says so", (main, key) => {
  expect(() => methodsOf({ version: 2, models: { main } })).toThrow(new RegExp(`^models.main.${key}: .*method:? fhs$`));
  expect(methodsOf({ version: 2, models: { main: { ...main, method: "fhs" } } })).toEqual(["fhs"]);
  expect(settingsOf({ ...desk, models: { main } }).underVersion2).toEqual([
    `Model main would need method: fhs, as blend does not take its ${key}.`,
  ]);
});

test("what both methods take, or both refuse, is no reason for fhs", () => {
  for (const keys of [{}, { bands: "off" }, { bands: "nonsense" }, { volatility: "egarch" }, { threshold: 0.1 }])
    expect(blendObjection(keys)).toBeUndefined();
  expect(blendObjection({ root: "nonsense" })).toBe("root");
});

test.each([[[]], ["main"], [{ main: 3 }], [{}], [null]])(
  "models of %j are refused alike by both versions",
  (models) => {
    const faultOf = (version) => expect(() => methodsOf({ version, models })).toThrow(/^models/);
    for (const version of [1, 2]) faultOf(version);
  },
);

test("only what would change is named", () => {
  const changesOf = (config) => settingsOf({ ...desk, ...config }).underVersion2;
  expect(changesOf({ models: { main: { method: "fhs" } } })).toEqual([]);
  expect(changesOf({ version: 2, history: "past.csv" })).toEqual([]);
  expect(changesOf({ history: "past.csv", state: "state" })).toEqual([
    expect.stringMatching(/^Model main would be blend.* start its backtests anew/),
    expect.stringMatching(/^The history would be backtested, if nothing is stored yet/),
  ]);
});

test("a running monitor that is switched to version 2 has blend's figures from the next bar", async () => {
  const rows = randomPrices(["A", "B"], 262);
  const config = { ...desk, models: { main: { window: 250 }, kept: { method: "riskmetrics", window: 250 } } };
  const switched = new TestDesk(config);
  await switched.bars(rows.slice(0, 260));
  switched.restart();
  const meanwhile = await switched.reconfigure({ ...config, version: 2 });
  expect(select(meanwhile, { type: "risk", model: "main" })).toMatchObject([{ status: "warming" }]);
  expect(select(switched.audit, { subject: "version" })).toHaveLength(1);
  await switched.bars(rows.slice(260));
  expect(switched.risk({ model: "main" }).status).toBe("ok");
  expect(switched.queries.definition.models[1].method).toBe("blend");
  expect(switched.queries.backtests().map(({ observations }) => observations)).toEqual([11, 1]);
});
