import { expect } from "vitest";
import { Random } from "../../src/math/sampling/random.js";
import { tailwatch } from "../support/cli.js";

/** Daily closes of AAA and BBB from 2025-01-01, as rows and as CSV. */
export function dailyPrices(returns) {
  const random = new Random(7);
  const rows = [[100, 50]];
  while (rows.length <= returns)
    rows.push(rows.at(-1).map((price) => Number((price * Math.exp(0.01 * random.normal())).toFixed(4))));
  const dateOf = (i) => new Date(Date.UTC(2025, 0, 1 + i)).toISOString().slice(0, 10);
  return { rows, csv: ["date,AAA,BBB", ...rows.map((row, i) => `${dateOf(i)},${row}`)].join("\n") };
}

export const DESK = `bar: 1d
models: { main: { method: historical, window: 20 } }
confidence: 0.9
portfolios: { book: { positions: { AAA: 100, BBB: -50 } } }
`;

export async function expectBadInput(args, cause) {
  const { code, stdout, stderr } = await tailwatch(args);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
}
