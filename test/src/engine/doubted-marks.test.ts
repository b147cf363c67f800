import { expect, test } from "vitest";
import { randomPrices, select, TestDesk } from "../../support/desk.js";

test("no outcome is scored on a volatility that was implied across a split", async () => {
  const option = { type: "put", underlying: "A", strike: 100, expiry: "2025-01-01", volatility: "implied" };
  const desk = new TestDesk({
    confidence: 0.9,
    models: { main: { method: "historical", window: 20 } },
    instruments: { A: { splits: { "2024-01-31": "11:10" } }, PUT: { option } },
    portfolios: { book: { positions: { PUT: 100 } } },
  });
  const rows = randomPrices(["A", "PUT"], 31).map(({ A, PUT }) => ({ A, PUT: PUT / 5 }));
  expect(select(await desk.bars(rows.slice(0, 30)), { type: "outcome", status: "ok" })).toHaveLength(1);
  const events = await desk.bar({ ...rows[30], A: rows[30].A / 1.1 });
  expect(desk.risk().reason).toContain("A has split since");
  desk.restart();
  expect(select(events, { type: "outcome" })).toEqual([]);
});
