import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { Chain } from "../../../src/instruments/chain.js";
import { randomPrices, START_MS, select, sortedTail, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";

// A contract expires every 20 days and three are quoted at a time. Each is 10% dearer than the one before it, so that a
// return across a roll would stand out.
const [LIFE, COUNT, WINDOW] = [20, 12, 100];
const names = Array.from({ length: COUNT }, (_, i) => `F${String(i).padStart(2, "0")}`);
const dateOf = (day) => new Date(START_MS + day * 86_400_000).toISOString().slice(0, 10);
const lastDayOf = (i) => LIFE * (i + 1) - 1;
const frontOn = (day) => Math.floor(day / LIFE);
const walks = randomPrices(names, 170, 5);
const rows = walks.map((row, day) =>
  Object.fromEntries(
    names.slice(frontOn(day), frontOn(day) + 3).map((name) => [name, row[name] * 1.1 ** names.indexOf(name)]),
  ),
);
const instruments = Object.fromEntries(
  names.map((name, i) => [name, { future: { root: "F", expiry: dateOf(lastDayOf(i)) }, multiplier: 1000 }]),
);
const configOf = (positions, more = {}) => ({
  instruments,
  confidence: 0.95,
  models: { main: { method: "historical", window: WINDOW } },
  portfolios: { book: { positions } },
  ...more,
});

/** The loss on each of the window's days, with each holding moved as the contract that then had its rank. */
function lossesAt(today, positions) {
  return Array.from({ length: WINDOW }, (_, back) => {
    const day = today - back;
    return Object.entries(positions).reduce((loss, [name, quantity]) => {
      const then = names[frontOn(day) + names.indexOf(name) - frontOn(today + 1)];
      return loss - quantity * 1000 * rows[today][name] * (rows[day][then] / rows[day - 1][then] - 1);
    }, 0);
  });
}

async function deskAt(today, config) {
  const desk = new TestDesk(config);
  await desk.bars(rows.slice(0, today + 1));
  return desk;
}

test.each([130, 138, 139, 140])("on day %i a calendar spread has the risk of its two ranks", async (today) => {
  const front = frontOn(today + 1);
  const positions = { [names[front]]: 3, [names[front + 1]]: -2 };
  const desk = await deskAt(today, configOf(positions));
  expect(desk.risk().status).toBe("ok");
  expectRelative(desk.risk().var, sortedTail(lossesAt(today, positions), 0.05).var, 1e-9);
});

test.each(["F08", "F"])("a universe that names %s covers the chain", async (name) => {
  const models = { main: { method: "historical", window: WINDOW, universe: [name] } };
  const desk = await deskAt(130, configOf({ F07: 1 }, { models }));
  expect(desk.risk().status).toBe("ok");
  expectRelative(desk.risk().var, sortedTail(lossesAt(130, { F07: 1 }), 0.05).var, 1e-9);
});

test("a new contract is ok from its first price, and moves up its chain across a restart", async () => {
  const desk = await deskAt(139, configOf({ F09: 1 }));
  expect(desk.risk()).toMatchObject({ status: "incomplete", reason: "no price yet for F09" });
  await desk.bar(rows[140]);
  expect(desk.risk().status).toBe("ok");
  await desk.bars(rows.slice(141, 159));
  desk.restart();
  await desk.bars(rows.slice(159, 162));
  expectRelative(desk.risk().var, sortedTail(lossesAt(161, { F09: 1 }), 0.05).var, 1e-9);
});

test("a roll into a later contract than any that was held waits for no fit", async () => {
  const desk = await deskAt(
    15,
    configOf({ F00: 1 }, { confidence: 0.9, models: { main: { method: "riskmetrics", window: 12 } } }),
  );
  await desk.trade({ portfolio: "book", symbol: "F02", quantity: 1 });
  expect(desk.risk().status).toBe("ok");
  await desk.bar(rows[16]);
  expect(desk.risk().status).toBe("ok");
});

test("a contract that expires on a date comes after one that expires at a time on that day", () => {
  const members = [
    { symbol: "CLOSE", expiry: { timeMs: START_MS, isDate: true } },
    { symbol: "NOON", expiry: { timeMs: START_MS + 43_200_000, isDate: false } },
  ];
  expect(new Chain("F", members).symbols).toEqual(["NOON", "CLOSE"]);
});

test("it is settled at its last price, and is then neither a risk nor stale", async () => {
  const desk = await deskAt(138, configOf({ F06: 2, F08: 1 }));
  const [outcome] = select(await desk.bar(rows[139]), { type: "outcome" });
  const gainOf = (name) => 1000 * (rows[139][name] - rows[138][name]);
  expectRelative(outcome.pnl, 2 * gainOf("F06") + gainOf("F08"), 1e-9);
  await desk.bars(rows.slice(140, 155));
  expect(desk.risk().status).toBe("ok");
  expectRelative(desk.risk().value, 1000 * rows[154].F08, 1e-12);
});

test.each([139, 141])("on day %i a settled contract can leave the config, and nothing changes", async (today) => {
  const config = configOf({ F08: 1 }, { horizons: [1, 10] });
  const desks = [await deskAt(136, config), await deskAt(136, config)];
  for (const desk of desks) {
    await desk.trade({ portfolio: "book", symbol: "F06", quantity: 10 });
    await desk.bars(rows.slice(137, today + 1));
  }
  await desks[1].reconfigure({ ...config, instruments: Object.fromEntries(Object.entries(instruments).slice(7)) });
  const seen = [];
  for (const desk of desks) {
    const { status, value, dayPnl } = desk.queries.positions("book");
    desk.restart();
    await desk.bars(rows.slice(today + 1, 155));
    const outcomes = select(desk.events, { type: "outcome" }).map(({ pnl }) => pnl);
    seen.push([status, value, dayPnl, desk.risk().status, desk.risk().var, outcomes]);
  }
  expect(seen[1]).toEqual(seen[0]);
  expect(seen[1][3]).toBe("ok");
});

test("its own price decides whether it is stale, and its own shock what it loses", async () => {
  const stress = { own: { shocks: { F07: -0.2 } }, ownAndRest: { shocks: { F07: -0.2 }, propagate: true } };
  const desk = await deskAt(130, configOf({ F07: 1 }, { stress }));
  for (const { pnl } of desk.queries.stress("book").scenarios) expectRelative(pnl, -200 * rows[130].F07, 1e-12);
  await desk.bars(rows.slice(131, 136).map((row) => ({ ...row, F07: undefined })));
  expect(desk.risk()).toMatchObject({ status: "stale", reason: "no recent price for F07" });
});

test("a shock to a root reaches each contract that has none of its own, unless the root is also a symbol", async () => {
  const stress = {
    all: { shocks: { F: -0.2 } },
    allAndRest: { shocks: { F: -0.2 }, propagate: true },
    steeper: { shocks: { F: -0.2, F07: -0.3 } },
  };
  const positions = { F07: 1, F08: 2 };
  const desk = await deskAt(141, configOf(positions, { stress }));
  const { F07, F08 } = rows[141];
  const { scenarios } = desk.queries.stress("book");
  for (const [i, front] of [200, 200, 300].entries()) expectRelative(scenarios[i].pnl, -front * F07 - 400 * F08, 1e-12);
  const { definition } = settingsOf({ bar: "1d", ...configOf({ ...positions, F: 1 }, { stress }) });
  expect(definition.stress[0].shocks).toEqual([["F", -0.2]]);
});

test("an expired contract gives up its place among the 5,000", async () => {
  const shares = Object.fromEntries(Array.from({ length: 4999 }, (_, i) => [`S${i}`, 1]));
  const desk = await deskAt(0, configOf({ F00: 1, ...shares }));
  const buy = { portfolio: "book", symbol: "F02", quantity: 1 };
  expect(() => desk.queries.whatIf([buy])).toThrow("at most 5000 symbols");
  desk.timeMs += LIFE * 86_400_000;
  await desk.bar(rows[LIFE + 1]);
  expect(desk.queries.whatIf([buy]).portfolios).toHaveLength(1);
});

test("a price below zero makes it stale at once, unless the chain is in differences", async () => {
  const desk = await deskAt(130, configOf({ F07: 1 }));
  await desk.bar({ ...rows[131], F07: -37.63 });
  expect(desk.risk()).toMatchObject({
    status: "stale",
    reason: expect.stringContaining("-37.63, which needs differences"),
  });
  await desk.bar(rows[132]);
  expect(desk.risk().status).toBe("ok");
});

test("a rank that has never been quoted has a nearer one for its proxy, and says so", async () => {
  const desk = await deskAt(130, configOf({ F10: 1 }));
  await desk.bar({ ...rows[131], F10: 200 });
  expect(desk.risk()).toMatchObject({ status: "incomplete", reason: "F#3 is a proxy for F10, which lacks history" });
});

test.each([
  [{ differences: true }, "must have the same `differences` as F00"],
  [{ session: "XNYS" }, "must have the session of F00"],
  [{ future: instruments.F00.future }, "has the root and the expiry of F00"],
  [{ proxy: { symbol: "USO" } }, "needs no proxy"],
])("a contract with %j is refused", (changes, fault) => {
  const changed = { ...instruments, F01: { ...instruments.F01, ...changes } };
  expect(() => settingsOf({ bar: "1d", ...configOf({ F01: 1 }, { instruments: changed }) })).toThrow(fault);
});
