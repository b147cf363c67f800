import { expect, test, vi } from "vitest";
import { fitCommand } from "../../cli/commands/fit.js";
import { riskCommand } from "../../cli/commands/risk.js";
import { scratchFolder } from "../support/scratch.js";
import { dailyPrices } from "./daily-desk.js";

const { rows } = dailyPrices(300);
const dayOf = (t) => new Date(Date.UTC(2025, 0, 1 + t)).toISOString().slice(0, 10);

/** @param change Gives the cells of a row, or nothing to leave it out. */
function pricesFile(change = (row) => row, timeOf = dayOf) {
  const lines = rows.flatMap((row, t) => (change(row, t) ? [`${timeOf(t)},${change(row, t)}`] : []));
  return scratchFolder().write("p.csv", ["time,AAA,BBB", ...lines].join("\n"));
}

async function jsonOf(command, files, flags) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    await command.parseAsync([files, `--json ${flags}`.trim().split(" ")].flat(), { from: "user" });
    return JSON.parse(write.mock.calls.map(([text]) => text).join(""));
  } finally {
    write.mockRestore();
  }
}

const risk = (files, flags = "") => jsonOf(riskCommand(), files, `--positions AAA=1 ${flags}`);
const fit = (file) => jsonOf(fitCommand(), file, "");

const crashed = () => pricesFile(([a, b], t) => [t === 300 ? 0.7 * a : a, b]);

test.each(["", "--mean ar1", "--volatility egarch"])(
  "a crash on the last bar raises the VaR of fhs (%s)",
  async (flags) => {
    const { value, var: after, notes } = await risk(crashed(), `--method fhs ${flags}`.trim());
    // EWMA's next volatility is at least √0.06 of the move, and a 99% quantile is beyond two of those.
    expect(after / value).toBeGreaterThan(1 - Math.exp(2 * Math.sqrt(0.06) * Math.log(0.7)));
    expect(notes.join()).toMatch(/AAA: .*the last return is \d+ times/);
  },
);

test("blend answers it with parameters from before, and needs no fallback", async () => {
  const [calm, after] = [await risk(pricesFile((prices) => prices)), await risk(crashed())];
  expect(after.var / after.value).toBeGreaterThan((4 * calm.var) / calm.value);
  expect([after.status, after.notes.join()]).toEqual(["ok", expect.not.stringContaining("stands in")]);
});

test.each(["vhs", "garch-evt", "caviar", "care"])(
  "%s gives no figure from a first fit that ends on a crash",
  async (method) => {
    const report = await risk(crashed(), `--method ${method}`);
    expect(report.status).toBe("incomplete");
    expect(report.reason).toMatch(/the last return is \d+ times/);
  },
);

test("a peg that breaks on the last bar is no sure gain", async () => {
  const file = pricesFile(([, b], t) => [t === 300 ? 0.8 : 1, b]);
  expect((await risk(file, "--method orthogonal-evt --paths 200")).es).toBeGreaterThanOrEqual(0);
});

test.each(["vhs", "garch-evt", "orthogonal-evt --paths 200 --mean zero"])(
  "%s does not call a price that has frozen riskless",
  async (method) => {
    const file = pricesFile((_, t) => rows[Math.min(t, 200)]);
    const figure = await risk(file, `--method ${method}`);
    expect(figure).toMatchObject({ status: "stale", reason: expect.stringContaining("is stuck") });
    expect(figure.var).not.toBe(0);
  },
);

test.each([
  ["historical --confidence 0.999", 300, 1000],
  ["vhs --window 99", 99, 100],
  ["spherical --confidence 0.999", 600, 1000],
  ["copula --paths 200 --confidence 0.999", 200, 1000],
])("%s is beyond its scenarios", async (flags, has, needs) => {
  const { status, reason } = await risk(pricesFile(), `--method ${flags}`);
  expect(status).toBe("incomplete");
  expect(reason).toContain(`needs ${needs} scenarios and has ${has}`);
});

test("one scenario in the tail is enough, with a note, and a closed form needs none", async () => {
  expect(await risk(pricesFile(), "--method historical --window 100")).toMatchObject({
    status: "ok",
    notes: [expect.stringMatching(/^--window: leaves fewer than two scenarios/)],
  });
  expect(await risk(pricesFile(), "--method riskmetrics --confidence 0.9999")).toMatchObject({
    status: "ok",
    notes: [],
  });
});

const minuteOf = (t) => new Date(Date.UTC(2025, 0, 1, 0, t)).toISOString();

test.each([
  ["days", dayOf, 3, "ok"],
  ["days", dayOf, 4, "stale"],
  ["minutes", minuteOf, 1, "ok"],
  ["minutes", minuteOf, 2, "stale"],
])("in %s, a lone symbol that stops early stands as it would beside another (%#)", async (_, timeOf, bars, status) => {
  const file = pricesFile(([a, b], t) => [t > 300 - bars ? "" : a, b], timeOf);
  expect((await risk(file, "--method historical --positions AAA=1,BBB=1")).status).toBe(status);
  expect((await risk(file, "--method historical")).status).toBe(status);
});

test("fit says when two symbols have no history in common", async () => {
  const { notes } = await fit(pricesFile(([a, b], t) => (t < 150 ? [a, ""] : ["", b])));
  expect(notes.join()).toContain("AAA and BBB have fewer than 20 bars in common");
  expect((await fit(pricesFile())).notes.join()).not.toContain("in common");
});

test("fit does not take a lone price for one that never moves", () =>
  expect(fit(pricesFile((row, t) => t === 0 && row))).rejects.toThrow("too few returns: AAA has none"));

test("files may overlap, but not disagree", async () => {
  const early = pricesFile((row, t) => t <= 200 && row);
  const late = (factor) => pricesFile(([a, b], t) => t >= 150 && [factor * a, b]);
  const flags = "--method historical";
  expect((await risk([early, late(1)], flags)).var).toBe((await risk(pricesFile(), flags)).var);
  await expect(risk([early, late(1.1)], flags)).rejects.toThrow(/AAA has two closes for 2025-05-31/);
});
