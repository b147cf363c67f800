import { randomPrices, TestDesk } from "../../support/desk.js";

export const DAY_MS = 86_400_000;
export const rows = randomPrices(["A", "B", "C"], 260);
/** The prices at which a desk from `ready` stands. */
export const last = rows[200];
export const historical = { main: { method: "historical", window: 200 } };

export async function ready(config, prices = rows.slice(0, 201)) {
  const desk = new TestDesk({ models: historical, ...config });
  await desk.bars(prices);
  return desk;
}
