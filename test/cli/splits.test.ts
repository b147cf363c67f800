import { expect, test } from "vitest";
import { replay, tailwatchJson } from "../support/cli.js";
import { randomPrices } from "../support/desk.js";
import { expectRelative } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";

const prices = randomPrices(["A"], 31).map(({ A }) => A);
const dateOf = (t) => `2024-01-${String(t + 1).padStart(2, "0")}`;
const lines = prices.map((price, t) => `${dateOf(t)},A,${t < 20 ? 2 * price : price},${t === 20 ? 2 : 1}`);
const csv = (rows) => ["date,symbol,close,split_coefficient", ...rows, ""].join("\n");

test("risk, a replay with fills on both sides of a stated split, and a history give one figure", async () => {
  const folder = scratchFolder();
  const all = folder.write("all.csv", csv(lines));
  const config = (units, more = {}) => ({
    bar: "1d",
    models: { main: { method: "historical", window: 20, refitEvery: 1 } },
    portfolios: { book: { positions: { A: units } } },
    ...more,
  });
  const fills = folder.write(
    "fills.csv",
    `id,time,portfolio,symbol,quantity,price\n1,${dateOf(19)},book,A,10,${2 * prices[19]}\n2,${dateOf(20)},book,A,5,${prices[20]}\n`,
  );
  const history = [{ path: folder.write("history.csv", csv(lines.slice(0, 30))) }];
  const [risk, lived, warmed] = await Promise.all([
    tailwatchJson(["risk", all, "--positions", "A=225", "--method", "historical", "--window", 20]),
    replay(folder, config(100), [all], ["--fills", fills]),
    replay(scratchFolder(), config(225, { history }), [folder.write("last.csv", csv(lines.slice(30)))]),
  ]);
  expectRelative(risk.value, 225 * prices[30], 1e-12);
  for (const { summary } of [lived, warmed]) {
    expect(summary.incidents.data).toBe(0);
    for (const key of ["value", "var"]) expectRelative(summary.risk[0][key], risk[key], 1e-9);
  }
  for (const { notes } of [risk, lived.summary, warmed.summary]) expect(notes[0]).toContain("2:1 split on 2024-01-21");
  const onTheDay = lived.events.find(({ type, date }) => type === "risk" && date === dateOf(20));
  expectRelative(onTheDay.dayPnl, 220 * (prices[20] - prices[19]), 1e-9);
});
