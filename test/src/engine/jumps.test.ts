import { expect, test } from "vitest";
import { randomPrices, select, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";

const rows = randomPrices(["A", "B"], 70);
const DATE = "2024-02-10";
const config = (A = {}, units = 100) => ({
  confidence: 0.95,
  models: { main: { method: "historical", window: 25, refitEvery: 1, refitDelay: 1 } },
  instruments: { A },
  portfolios: { book: { positions: { A: units } }, other: { positions: { B: 1 } } },
  limits: [
    { portfolio: "book", measure: "dayLoss", max: 1000 },
    { portfolio: "book", measure: "gross", max: 1e7 },
  ],
});
const divided = (ratio, until = 70) =>
  rows.map((row, t) => ({ ...row, A: t >= 40 && t < until ? row.A / ratio : row.A }));
const book = (desk) => desk.risk({ portfolio: "book" });
const lastAlert = (desk) => select(desk.events, { kind: "data" }).at(-1);
const acknowledge = (desk) =>
  desk.give({ kind: "acknowledge", incident: lastAlert(desk).incident, by: "ann", comment: "seen" });
const levels = (desk) => desk.queries.limits().map(({ level }) => level);

async function deskAfter(prices, bars, settings = config()) {
  const desk = new TestDesk(settings);
  await desk.bars(prices.slice(0, bars));
  return desk;
}

/** The next bar's figure is that of a desk whose prices never jumped. */
async function expectMended(desk, prices, bars) {
  desk.restart();
  await desk.bar(prices[bars]);
  const truth = book(await deskAfter(rows, bars + 1));
  expect([book(desk).status, lastAlert(desk).state]).toEqual(["ok", "resolved"]);
  for (const key of ["value", "var", "es"]) expectRelative(book(desk)[key], truth[key], 1e-9);
}

test("a crash that looks like a split still breaches, and is in doubt until it is acknowledged", async () => {
  const desk = await deskAfter(divided(2), 41);
  expect(lastAlert(desk).message).toContain(`splits: { "${DATE}": "2:1" }`);
  expect(book(desk)).toMatchObject({ status: "incomplete", reason: `the move of A on ${DATE} may be a split` });
  expect([desk.risk({ portfolio: "other" }).status, ...levels(desk)]).toEqual(["ok", "critical", "unknown"]);
  desk.restart();
  const { es } = book(desk);
  await acknowledge(desk);
  expect(book(desk)).toMatchObject({ status: "ok", es });
  expect([lastAlert(desk).state, ...levels(desk)]).toEqual(["resolved", "critical", "ok"]);
});

test.each([
  ["as they were", 100],
  ["in the new shares", 200],
])("a split that a reload declares is applied, with the positions %s", async (_, units) => {
  const desk = await deskAfter(divided(2), 44);
  await desk.reconfigure(config({ splits: { [DATE]: "2:1" } }, units));
  await expectMended(desk, divided(2), 44);
});

test("a declared split that the prices do not have is undone by removing it", async () => {
  const desk = await deskAfter(rows, 44, config({ splits: { [DATE]: 2 } }));
  expect(lastAlert(desk).message).toContain("correct or remove it");
  await desk.reconfigure(config());
  await expectMended(desk, rows, 44);
});

test("after a snapshot the split is not applied to the quantity again", async () => {
  const desk = await deskAfter(divided(2), 42);
  await desk.trade({ portfolio: "book", positions: { A: 200 } });
  await desk.bar(divided(2)[42]);
  await desk.reconfigure(config({ splits: { [DATE]: 2 } }));
  await desk.bar(divided(2)[43]);
  expect(book(desk).reason).toContain("quantity of A is unconfirmed");
  await acknowledge(desk);
  await expectMended(desk, divided(2), 44);
});

test.each([
  [{}, { multiplier: 100 }],
  [{ currency: "USX", multiplier: 100 }, { multiplier: 100 }],
])("a change of unit ends when %j becomes %j", async (before, after) => {
  const desk = await deskAfter(divided(100), 41, config(before));
  expect(lastAlert(desk).message).toContain("multiplier 100 times as large");
  await desk.reconfigure(config(after));
  expect(book(desk).dayPnl).toBeUndefined();
  await expectMended(desk, divided(100), 41);
});

test("a stretch in another unit is taken out when its alert is acknowledged", async () => {
  const desk = await deskAfter(divided(100, 42), 44);
  expect(lastAlert(desk).message).toContain(`${DATE} and has come back`);
  await acknowledge(desk);
  await expectMended(desk, rows, 44);
});

test("the doubt lapses in a replay, but not on a live feed", async () => {
  expect(book(await deskAfter(divided(2), 60)).status).toBe("ok");
  const live = new TestDesk(config());
  await live.give({ kind: "feed-clock", clock: "live" });
  await live.bars(divided(2).slice(0, 60));
  expect(book(live).status).toBe("incomplete");
});

test("a fall that is like no split, one within a day and one declared as real are not doubted", async () => {
  for (const [ratio, settings] of [
    [1.75, config()],
    [2, { ...config(), bar: "1m" }],
    [2, config({ splits: { [DATE]: 1 } })],
  ])
    expect(book(await deskAfter(divided(ratio), 41, settings)).status).toBe("ok");
});
