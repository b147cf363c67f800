import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { randomPrices, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";

const LISTED = 120;
const rows = randomPrices(["XLK", "NEWCO"], 200, 8).map((row, day) => (day < LISTED ? { XLK: row.XLK } : row));
const configOf = (method, newco = { proxy: { symbol: "XLK", beta: 1.3 } }) => ({
  confidence: 0.95,
  instruments: { NEWCO: newco },
  models: { main: { method, window: 100, refitEvery: 20 } },
  portfolios: {
    own: { positions: { NEWCO: 10 } },
    alike: { positions: { XLK: (1.3 * 10 * rows[LISTED].NEWCO) / rows[LISTED].XLK } },
  },
  stress: { sector: { shocks: { XLK: -0.1 } }, itself: { shocks: { XLK: -0.1, NEWCO: -0.5 } } },
});

test.each(["historical", "parametric", "blend", "vhs"])(
  "under %s a new symbol has beta times its proxy's risk and is flagged, until it has its own",
  async (method) => {
    const [desk, without] = [new TestDesk(configOf(method)), new TestDesk(configOf(method, {}))];
    await desk.bars(rows.slice(0, LISTED + 1));
    expect(desk.risk({ portfolio: "own" })).toMatchObject({
      status: "incomplete",
      reason: "XLK is a proxy for NEWCO, which lacks history",
    });
    if (method !== "vhs")
      expectRelative(desk.risk({ portfolio: "own" }).var, desk.risk({ portfolio: "alike" }).var, 1e-6);
    desk.restart();
    await desk.bars(rows.slice(LISTED + 1));
    await without.bars(rows);
    expect(desk.risk({ portfolio: "own" }).status).toBe("ok");
    if (method === "historical") expect(desk.risk({ portfolio: "own" })).toEqual(without.risk({ portfolio: "own" }));
  },
);

test("a proxy that a reload declares counts at once, in stress too", async () => {
  const desk = new TestDesk(configOf("historical", {}));
  await desk.bars(rows.slice(0, LISTED + 1));
  await desk.reconfigure(configOf("historical"));
  expectRelative(desk.risk({ portfolio: "own" }).var, desk.risk({ portfolio: "alike" }).var, 1e-9);
  const [itself, sector] = desk.queries.stress("own").scenarios;
  expectRelative(sector.pnl, -1.3 * rows[LISTED].NEWCO, 1e-12);
  expectRelative(itself.pnl, -5 * rows[LISTED].NEWCO, 1e-12);
});

test.each([
  [{ proxy: { symbol: "NEWCO" } }, "cannot be its own proxy"],
  [{ proxy: { symbol: "XLK", beta: 0 } }, "must not be zero"],
  [{ proxy: { symbol: "XLK" }, differences: true }, "the same `differences` as XLK"],
])("%j is refused", (newco, fault) => {
  expect(() => settingsOf({ bar: "1d", ...configOf("historical", newco) })).toThrow(fault);
});
