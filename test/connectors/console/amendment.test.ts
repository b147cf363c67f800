import { expect, test } from "vitest";
import { positionChanges } from "../../../connectors/console/browser/views/trades/amendment.js";

const PURCHASE = { symbol: "AAA", quantity: 100, price: 10 };

test.each([
  ["a cancel", undefined, { AAA: -100 }],
  ["another price", { ...PURCHASE, price: 11 }, {}],
  ["the other side", { ...PURCHASE, quantity: -100 }, { AAA: -200 }],
  ["another symbol", { symbol: "BBB", quantity: 40 }, { AAA: -100, BBB: 40 }],
])("the form says which positions %s moves", (_, terms, changes) => {
  expect(Object.fromEntries(positionChanges(PURCHASE, terms))).toEqual(changes);
});
