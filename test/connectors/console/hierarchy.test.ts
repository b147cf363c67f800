import { expect, test } from "vitest";
import { rowsOf } from "../../../connectors/console/browser/views/overview/hierarchy.js";

const book = (name, parent, facts) => ({ name, parent, figure: { status: "ok" }, ...facts });
const BOOKS = [
  book("calm"),
  book("busy", undefined, { limit: { level: "ok", utilization: 0.7 } }),
  book("red", undefined, { light: { zone: "red" } }),
  book("stale", undefined, { figure: { status: "stale" } }),
  book("warned", undefined, { limit: { level: "warning", utilization: 0.9 } }),
  book("rates"),
  book("bonds", "rates"),
  book("swaps", "rates", { limit: { level: "critical", utilization: 0.97 } }),
];
const namesOf = (filter) =>
  rowsOf(BOOKS, { search: "", onlyTroubled: false, collapsed: new Set(), ...filter })
    .map(({ name, depth }) => ">".repeat(depth) + name)
    .join(" ");

test("a branch ranks by its worst book, also when it is folded", () => {
  expect(namesOf()).toBe("rates >swaps >bonds warned stale red busy calm");
  expect(namesOf({ collapsed: new Set(["rates"]) })).toBe("rates warned stale red busy calm");
});

test("a filter keeps a match's parents, and looks inside folded ones", () => {
  expect(namesOf({ search: " BOND", collapsed: new Set(["rates"]) })).toBe("rates >bonds");
  expect(namesOf({ onlyTroubled: true })).toBe("rates >swaps warned stale red");
});
