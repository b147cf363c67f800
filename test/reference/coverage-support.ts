import { expect } from "vitest";
import { tailwatchJson } from "../support/cli.js";

/** Units of each symbol for the same money at its first price. */
export async function equalMoney(file, money, keep = () => true) {
  const { symbols } = await tailwatchJson(["inspect", file]);
  return Object.fromEntries(symbols.filter(keep).map(({ symbol, first }) => [symbol, money / first.price]));
}

export function violationRate(outcomes) {
  return outcomes.filter(({ violation }) => violation).length / outcomes.length;
}

export function outcomesOf(events, filter = {}) {
  return events.filter(
    (event) => event.type === "outcome" && Object.entries(filter).every(([key, value]) => event[key] === value),
  );
}

/** JSON writes NaN and the infinities as null. */
export function expectOnlyFiniteNumbers(events) {
  expect(events.filter((event) => Object.values(event).includes(null))).toEqual([]);
}

/** Prints a figure that the docs quote. */
export function report(label, rate) {
  process.stdout.write(`${label}: ${(100 * rate).toFixed(2)}%\n`);
  return rate;
}
