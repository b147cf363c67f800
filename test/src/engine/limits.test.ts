import { describe, expect, test } from "vitest";
import { randomPrices, select, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";

const HOUR_MS = 3_600_000;
const limit = { id: "size", portfolio: "book", measure: "gross", max: 100, warnAt: 0.8 };

/** One unit of A, so that the figure is the price. */
function watched(extra = {}) {
  return new TestDesk({
    portfolios: { book: { positions: { A: 1 } }, other: { positions: { B: 1 } } },
    limits: [limit],
    ...extra,
  });
}

const prices = (...values) => values.map((A) => ({ A, B: 1 }));
const alertsOf = ({ events }) => select(events, { kind: "limit" });
const story = (desk) =>
  alertsOf(desk).map(({ state, severity, provisional }) => `${state} ${severity}${provisional ? " provisional" : ""}`);
const incidentsOf = (desk) => new Set(alertsOf(desk).map(({ incident }) => incident));

test("a warning, a breach and a resolution are one incident, and a figure that hovers adds nothing", async () => {
  const desk = watched();
  await desk.bars(prices(70, 81, 79, 81, 101, 99, 103, 96, 101, 90, 78, 75));
  expect(story(desk)).toEqual(["firing warning", "firing critical", "firing warning", "resolved warning"]);
  expect(alertsOf(desk)[1]).toMatchObject({
    limit: "size",
    portfolio: "book",
    value: 101,
    threshold: 100,
    cause: "market",
    contributors: [{ symbol: "A", amount: 101 }],
  });
  expect(desk.queries.incidents().filter(({ kind }) => kind === "limit")).toMatchObject([
    { state: "resolved", severity: "warning", worstSeverity: "critical", peak: 103, cause: "market" },
  ]);
  await desk.bars(prices(101));
  expect(incidentsOf(desk).size).toBe(2);
});

test("a figure exactly at its limit is no breach", async () => {
  const desk = watched({ limits: [{ ...limit, warnAt: undefined }] });
  await desk.bars(prices(100));
  expect(story(desk)).toEqual([]);
});

test("a stale figure never resolves a breach, and never shows as within its limit", async () => {
  const desk = watched({ staleAfter: "1d", portfolios: { book: { positions: { A: 1, B: 1 } } } });
  await desk.bars([{ A: 30, B: 30 }, { A: 31 }]);
  expect(desk.queries.limits()).toMatchObject([{ status: "stale", level: "unknown" }]);
  await desk.bars([{ A: 80 }, { A: 30 }]);
  expect(story(desk)).toEqual(["firing critical"]);
  await desk.bar({ A: 30, B: 30 });
  expect(story(desk)).toEqual(["firing critical", "resolved critical"]);
});

describe("a fill in mid-bar", () => {
  test.each(["1d", "1s"])(
    "breaches at once, and a bar of %s confirms the same incident as the trade's doing",
    async (bar) => {
      const desk = watched({ bar });
      await desk.bars(prices(70));
      await desk.trade({ portfolio: "book", symbol: "A", quantity: 1 });
      await desk.bars(prices(71));
      expect(story(desk)).toEqual(["firing critical provisional", "firing critical"]);
      expect(incidentsOf(desk).size).toBe(1);
      expect(alertsOf(desk).map(({ cause }) => cause)).toEqual(["trade", "trade"]);
    },
  );

  test("that is ahead of the bars still names the incident as its own bar will", async () => {
    const desk = watched({ bar: "1s" });
    await desk.bars(prices(70));
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 1, time: desk.timeMs + 2500 });
    await desk.bars(prices(70, 70, 70));
    expect(story(desk)).toEqual(["firing critical provisional", "firing critical"]);
    expect(incidentsOf(desk).size).toBe(1);
  });

  test("that the bar does not bear out is withdrawn", async () => {
    const desk = watched();
    await desk.bars(prices(51));
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 1 });
    await desk.bars(prices(37));
    expect(story(desk)).toEqual(["firing critical provisional", "resolved critical provisional"]);
    expect(desk.queries.incidents().filter(({ state }) => state === "firing")).toEqual([]);
  });

  test("that seems to cure a breach does not hide it if the market takes it back", async () => {
    const desk = watched();
    await desk.bars(prices(110));
    await desk.trade({ portfolio: "book", symbol: "A", quantity: -0.35 });
    await desk.bars(prices(156));
    expect(story(desk)).toEqual(["firing critical", "resolved critical provisional", "firing critical provisional"]);
    expect(incidentsOf(desk).size).toBe(1);
  });
});

test("each measure is what its name says", async () => {
  const rows = randomPrices(["A", "B"], 61);
  const measures = ["var", "es", "gross", "net", "concentration", "dayLoss", "stressLoss"];
  const desk = new TestDesk({
    models: { main: { method: "historical", window: 60 } },
    portfolios: { book: { positions: { A: 10, B: -30 } } },
    stress: { mild: { shocks: { A: -0.1 } }, harsh: { shocks: { B: 0.2 } } },
    limits: measures.map((measure) => ({ id: measure, portfolio: "book", measure, max: 1 })),
  });
  await desk.bars(rows);
  const [a, b] = [10 * rows[60].A, 30 * rows[60].B];
  const dayLoss = 10 * rows[59].A - a + b - 30 * rows[59].B;
  const expected = {
    var: desk.risk().var,
    es: desk.risk().es,
    gross: a + b,
    net: b - a,
    concentration: b / (a + b),
    dayLoss,
    stressLoss: 0.2 * b,
  };
  expect(desk.queries.limits()).toHaveLength(7);
  for (const { id, value } of desk.queries.limits()) expectRelative(value, expected[id], 1e-9, id);
});

describe("the workflow", () => {
  async function inBreach() {
    const desk = watched({ escalateAfter: "1h" });
    await desk.bars(prices(120));
    const wait = async (hours) => {
      desk.nowMs += hours * HOUR_MS;
      desk.restart();
      return desk.queries.nextDeadlineMs <= desk.nowMs ? desk.give({ kind: "clock" }) : [];
    };
    return { desk, wait, incident: alertsOf(desk)[0].incident };
  }

  test("escalates once a breach that nobody acknowledges", async () => {
    const { wait, incident } = await inBreach();
    expect(await wait(0.9)).toEqual([]);
    expect(await wait(0.2)).toMatchObject([{ incident, state: "firing", escalated: true }]);
    expect(await wait(5)).toEqual([]);
  });

  test("does not escalate one that is acknowledged, and records who said what", async () => {
    const { desk, wait, incident } = await inBreach();
    await desk.give({ kind: "acknowledge", incident, by: "desk-head", comment: "hedging" });
    expect(await wait(5)).toEqual([]);
    expect(desk.audit.map(({ actor, action }) => `${actor} ${action}`)).toEqual([
      "tailwatch breach",
      "desk-head acknowledged",
    ]);
    await expect(desk.give({ kind: "acknowledge", incident: "none", by: "x", comment: "" })).rejects.toThrow(
      "There is no incident none",
    );
  });

  test("keeps a revoked temporary limit ended across a restart", async () => {
    const { desk } = await inBreach();
    const expiresMs = desk.nowMs + 2 * HOUR_MS;
    await desk.give({ kind: "request-limit", limit: "size", max: 200, expiresMs, by: "trader", comment: "auction" });
    for (const kind of ["approve-limit", "revoke-limit"])
      await desk.give({ kind, id: "T1", by: "risk", comment: kind });
    desk.restart();
    expect(desk.queries.limits()).toMatchObject([{ max: 100, level: "critical" }]);
    expect(desk.queries.temporaryLimits()).toMatchObject([
      { state: "revoked", revocation: { comment: "revoke-limit" } },
    ]);
  });

  test("raises a limit only with a second person's approval, and only until it expires", async () => {
    const { desk, wait, incident } = await inBreach();
    await desk.give({ kind: "acknowledge", incident, by: "trader", comment: "" });
    await desk.give({
      kind: "request-limit",
      limit: "size",
      max: 200,
      expiresMs: desk.nowMs + 2 * HOUR_MS,
      by: "trader",
      comment: "auction",
    });
    await expect(desk.give({ kind: "approve-limit", id: "T1", by: " Trader", comment: "" })).rejects.toThrow(
      "someone other than its author",
    );
    expect(desk.queries.limits()).toMatchObject([{ max: 100, level: "critical" }]);
    expect(await desk.give({ kind: "approve-limit", id: "T1", by: "risk", comment: "" })).toMatchObject([
      { state: "resolved", threshold: 200 },
    ]);
    expect(await wait(1)).toEqual([]);
    expect(await wait(1)).toMatchObject([{ state: "firing", severity: "critical", threshold: 100, cause: "limit" }]);
    expect(new Set(desk.events.map(({ id }) => id)).size).toBe(desk.events.length);
  });
});
