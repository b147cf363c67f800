import { expect, test } from "vitest";
import { onTradedBars } from "../../../../src/risk/book/virtual-returns.js";
import { METHODS } from "../../../../src/risk/methods.js";
import { expectRelative } from "../../../support/numbers.js";
import { garchPath, noise } from "../../../support/simulate.js";

// The symbol that is held trades on the first 20 bars of every 50, and the other on all.
const WINDOW = 300;
const isOpen = (t) => t % 50 < 20;
const traded = garchPath({ omega: 1e-5, alpha: 0.15, beta: 0.75 }, noise(140, 1)).returns;
const seriesOf = (symbol, values, observed = values.map(() => 1)) => ({
  symbol,
  values: Float64Array.from(values),
  observed: Uint8Array.from(observed),
});
const bars = [...Array(WINDOW + 50).keys()];
const held = bars.map((t) => (isOpen(t) ? traded[20 * Math.floor(t / 50) + (t % 50)] : 0));
const other = [...noise(bars.length, 2)].map((z) => z / 100);
const weights = [{ asset: 0, amount: 1 }];

function forecasterOf(name, sample, past) {
  const method = METHODS[name];
  const methodSettings = method.choices.parse({});
  const books = [{ name: "book", weights, past }];
  return method.forecaster(
    method.fit({ methodSettings, sample, firstBar: 0, books, tailProbabilities: [0.05] }).state,
    methodSettings,
  );
}

function varOf(forecaster, past) {
  const { factor, risk } = forecaster
    .forecast({
      key: "",
      count: 1,
      scales: forecaster.symbols.map(() => Float64Array.of(1)),
      differences: forecaster.symbols.map(() => false),
      tailProbabilities: [0.05],
      book: { name: "book", past },
    })
    .riskOf(weights, 1);
  return factor * risk.tails[0].quantile;
}

test.each(["vhs", "naive", "garch-evt", "caviar", "static"])(
  "%s: a symbol that trades while a book's market is shut does not move the book's figure",
  (name) => {
    const windows = (start) => {
      const inWindow = (values) => values.slice(start, start + WINDOW);
      const gapped = seriesOf("A", inWindow(held), inWindow(bars.map(isOpen)));
      return {
        gapped,
        whole: seriesOf(
          "A",
          inWindow(held).filter((_, t) => gapped.observed[t]),
        ),
      };
    };
    const ownPast = (series) => (name === "naive" ? series : undefined);
    const [before, after] = [windows(0), windows(50)];
    const among = forecasterOf(name, [before.gapped, seriesOf("B", other.slice(0, WINDOW))], ownPast(before.gapped));
    const alone = forecasterOf(name, [before.whole], ownPast(before.whole));
    expectRelative(varOf(among, ownPast(before.gapped)), varOf(alone, ownPast(before.whole)), 1e-9);

    for (const t of bars.slice(WINDOW)) {
      among.update({ values: Float64Array.of(held[t], other[t]), observed: Uint8Array.of(isOpen(t), 1) });
      if (isOpen(t)) alone.update({ values: Float64Array.of(held[t]), observed: Uint8Array.of(1) });
    }
    expectRelative(varOf(among, ownPast(after.gapped)), varOf(alone, ownPast(after.whole)), 1e-9);
  },
);

test("a book that has traded on too few bars gets drawn ones first, up to a quarter of the window", () => {
  const series = Float64Array.from(bars.slice(0, 100));
  const observed = new Uint8Array(100).fill(1, 10, 13).fill(1, 90, 92);
  const drawn = bars.slice(0, 23).filter((t) => !observed[t]);
  expect([...onTradedBars(series, [observed], weights)]).toEqual([...drawn, 10, 11, 12, 90, 91]);
});
