// The engine against a cash ledger that knows nothing of its marks, units or hierarchy.
import { expect, test } from "vitest";
import { Random } from "../../../src/math/sampling/random.js";
import { select, TestDesk } from "../../support/desk.js";
import { expectAbsolute } from "../../support/numbers.js";

const SPLIT = { date: "2024-01-03", ratio: 4 };
const DIVIDEND = { date: "2024-01-04", cash: 0.5 };
const config = {
  bar: "6h",
  models: { main: { method: "historical", window: 2 } },
  horizons: [1, 3, "close"],
  instruments: {
    SHARE: { currency: "EUR", splits: { [SPLIT.date]: SPLIT.ratio }, dividends: { [DIVIDEND.date]: DIVIDEND.cash } },
    OIL: { differences: true, multiplier: 10, currency: "JPY" },
    FUTURE: { multiplier: 25, currency: "EUR", margined: true },
    CHF: { inverted: true },
  },
  portfolios: { a: { parent: "desk" }, b: { parent: "desk" }, desk: { parent: "firm" }, firm: {} },
};
const SYMBOLS = Object.keys(config.instruments);
const MEMBERS = { a: ["a"], b: ["b"], desk: ["a", "b", "desk"], firm: ["a", "b", "desk", "firm"] };

/** In dollars, of one unit at a quoted price. */
const worth = (symbol, price, { EURUSD, USDJPY }) =>
  ({ SHARE: price * EURUSD, OIL: (10 * price) / USDJPY, FUTURE: 25 * price * EURUSD, CHF: 1 / price })[symbol];

/** Carries the units over one bar, and returns their profit. */
function carry(units, from, to, { ratio, dividend }) {
  let profit = units.SHARE * ratio * dividend * to.EURUSD;
  for (const symbol of SYMBOLS) {
    profit -= units[symbol] * worth(symbol, from[symbol], symbol === "FUTURE" ? to : from);
    if (symbol === "SHARE") units.SHARE *= ratio;
    profit += units[symbol] * worth(symbol, to[symbol], to);
  }
  return profit;
}

test.each([1, 2, 3, 4, 5])("value and both kinds of profit agree with a ledger (seed %i)", async (seed) => {
  const random = new Random(seed);
  const desk = new TestDesk(config);
  const flat = () => Object.fromEntries(SYMBOLS.map((symbol) => [symbol, 0]));
  const books = Object.fromEntries(Object.keys(MEMBERS).map((name) => [name, { units: flat(), profit: 0 }]));
  const frozen = new Map();
  let quotes = { SHARE: 100, OIL: 1, FUTURE: 200, CHF: 0.9, EURUSD: 1.1, USDJPY: 150 };
  await desk.bar(quotes);
  for (let bar = 1; bar < 20; bar++) {
    const opens = ({ date }) => desk.timeMs === Date.parse(date);
    const actions = { ratio: opens(SPLIT) ? SPLIT.ratio : 1, dividend: opens(DIVIDEND) ? DIVIDEND.cash : 0 };
    const next = Object.fromEntries(Object.entries(quotes).map(([s, p]) => [s, p * Math.exp(0.02 * random.normal())]));
    Object.assign(next, { SHARE: next.SHARE / actions.ratio, OIL: quotes.OIL + 3 * random.normal() });
    for (const book of Object.values(books)) if (bar % 4 === 0) book.profit = 0;
    for (const book of [...Object.values(books), ...frozen.values()])
      book.profit += carry(book.units, quotes, next, actions);
    quotes = next;

    const trades = Array.from({ length: 3 }, (_, i) => {
      const [portfolio, symbol] = [MEMBERS.firm[random.index(4)], SYMBOLS[random.index(4)]];
      const [book, quantity] = [books[portfolio], Math.round(50 * random.normal()) || 1];
      const header = { portfolio, time: desk.timeMs + i };
      if (random.index(6) === 0) {
        book.units = { ...flat(), [symbol]: quantity };
        return { ...header, positions: { [symbol]: quantity } };
      }
      const price = quotes[symbol] * (1 + 0.01 * random.normal());
      book.units[symbol] += quantity;
      book.profit += quantity * (worth(symbol, quotes[symbol], quotes) - worth(symbol, price, quotes));
      return { ...header, symbol, quantity, price };
    });
    for (const trade of trades.reverse()) await desk.trade(trade);
    if (bar % 3 === 0) desk.restart();
    if (bar % 5 === 0) await desk.reconfigure(config);
    const events = await desk.bar(quotes);

    for (const [portfolio, members] of Object.entries(MEMBERS)) {
      const total = (amountOf) => members.reduce((sum, name) => sum + amountOf(books[name]), 0);
      const units = Object.fromEntries(SYMBOLS.map((symbol) => [symbol, total((book) => book.units[symbol])]));
      const { value, dayPnl, time } = desk.risk({ portfolio });
      expectAbsolute(
        value,
        SYMBOLS.reduce((sum, s) => sum + units[s] * worth(s, quotes[s], quotes), 0),
        1e-6,
      );
      expectAbsolute(
        dayPnl,
        total(({ profit }) => profit),
        1e-6,
      );
      frozen.set(`${portfolio} ${time}`, { units, profit: 0 });
    }
    for (const { portfolio, forecastTime, pnl } of select(events, { type: "outcome" }))
      expectAbsolute(pnl, frozen.get(`${portfolio} ${forecastTime}`).profit, 1e-6);
  }
  expect(select(desk.events, { type: "outcome", horizon: "3" }).length).toBeGreaterThan(10);
});
