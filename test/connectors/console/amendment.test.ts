import { expect, test } from "vitest";
import { positionChanges } from "../../../connectors/console/browser/views/trades/amendment.js";

const PURCHASE = { portfolio: "tech", symbol: "AAA", quantity: 100, price: 10 };

test.each([
  ["a cancel", undefined, ["tech AAA -100"]],
  ["another price", { price: 11 }, []],
  ["the other side", { quantity: -100 }, ["tech AAA -200"]],
  ["another symbol", { symbol: "BBB", quantity: 40 }, ["tech AAA -100", "tech BBB 40"]],
  ["another book", { portfolio: "rates" }, ["tech AAA -100", "rates AAA 100"]],
])("the form says which positions %s moves", (_, terms, expected) => {
  const changes = positionChanges(PURCHASE, terms && { ...PURCHASE, ...terms });
  expect(changes.map(({ portfolio, symbol, quantity }) => `${portfolio} ${symbol} ${quantity}`)).toEqual(expected);
});
