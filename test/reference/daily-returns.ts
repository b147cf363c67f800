import { readFileSync } from "node:fs";
import { dataPath } from "../support/market-data.js";

/** Read without Tailwatch's own reader, so that a fault there cannot hide one in the models. */
export function dailyColumn(file, name) {
  const [header, ...rows] = readFileSync(dataPath(`daily/${file}`), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Number(row[header.indexOf(name)]));
}

export function percentReturns(index) {
  const prices = dailyColumn("eustockmarkets.csv", index);
  return prices.slice(1).map((price, t) => 100 * Math.log(price / prices[t]));
}
