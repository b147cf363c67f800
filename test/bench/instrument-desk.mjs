import { Engine } from "../../dist/src/engine/engine.js";
import { runFit } from "../../dist/src/figures/refit.js";
import { settingsOf } from "../../dist/src/index.js";
import { Random } from "../../dist/src/math/sampling/random.js";

const [WINDOW, SHARES, EACH_KIND, BOOKS] = [1000, 20, 2000, 40];
const TENORS = ["1M", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"];
const [DAY_MS, TODAY_MS] = [86_400_000, Date.UTC(2026, 0, 2)];

const dateOf = (timeMs) => new Date(timeMs).toISOString().slice(0, 10);
const range = (count) => [...Array(count).keys()];

/** Books of options on shares with their own volatilities, a quarter American, and of bonds on one par curve. */
export class InstrumentDesk {
  random = new Random(19);
  /** The shares, then their volatilities, then the curve's quotes. */
  symbols = [...range(SHARES).map((i) => `S${i}`), ...range(SHARES).map((i) => `V${i}`), ...TENORS];
  rows = [[...range(SHARES).fill(100), ...range(SHARES).fill(25), ...TENORS.map((_, i) => 4 + i / 10)]];
  timeMs = TODAY_MS - WINDOW * DAY_MS;

  constructor() {
    while (this.rows.length <= WINDOW) this.rows.push(this.nextRow());
    this.options = range(EACH_KIND).map((i) => this.optionOf(i));
    this.bonds = range(EACH_KIND).map((i) => ({
      curve: "USD",
      coupon: (8 + (i % 41)) / 800,
      issue: dateOf(Date.UTC(2016, 3 + (i % 6), 15)),
      maturity: dateOf(Date.UTC(2026, 3 + (i % 354), 15)),
      frequency: 2,
      dayCount: "act/act",
    }));
    const terms = [...this.options.map((option) => ({ option })), ...this.bonds.map((bond) => ({ bond }))];
    this.quantities = terms.map(({ bond }) => Math.round(100 * this.random.normal() || 1) * (bond ? 1000 : 1));
    const perBook = terms.length / BOOKS;
    const positionsOf = (book) =>
      range(perBook).map((k) => [`I${book * perBook + k}`, this.quantities[book * perBook + k]]);
    const { definition } = settingsOf({
      bar: "1d",
      curves: { USD: { quotes: "par", tenors: Object.fromEntries(TENORS.map((tenor) => [tenor, tenor])) } },
      instruments: Object.fromEntries(terms.map((own, i) => [`I${i}`, own])),
      models: { main: { method: "historical", window: WINDOW, bands: false } },
      portfolios: Object.fromEntries(
        range(BOOKS).map((book) => [`B${100 + book}`, { positions: Object.fromEntries(positionsOf(book)) }]),
      ),
    });
    this.engine = new Engine(definition);
    for (const row of this.rows) this.give(row, true);
  }

  /** Returns each book's figure. */
  advance() {
    this.rows.push(this.nextRow());
    return this.give(this.rows.at(-1), false).filter(({ type }) => type === "risk");
  }

  description() {
    const { options, bonds, quantities, rows } = this;
    return { options, bonds, quantities, books: BOOKS, tenors: TENORS, rows };
  }

  latest() {
    return { date: dateOf(this.timeMs - 1), row: this.rows.at(-1) };
  }

  optionOf(i) {
    const share = i % SHARES;
    const isAmerican = Math.floor(i / SHARES) % 4 === 0;
    return {
      type: this.random.normal() > 0 ? "call" : "put",
      exercise: isAmerican ? "american" : "european",
      underlying: `S${share}`,
      strike: Math.round(this.rows.at(-1)[share] * Math.exp(0.08 * this.random.normal())),
      expiry: dateOf(TODAY_MS + (45 + 28 * (i % 13)) * DAY_MS),
      volatility: { symbol: `V${share}`, unit: "percent" },
      rate: 0.04,
      dividendYield: 0.02,
    };
  }

  nextRow() {
    const { random } = this;
    const [market, level, slope] = [random.normal(), random.normal(), random.normal()];
    const pull = (from, to) => 0.01 * (to - from);
    return this.rows.at(-1).map((last, i) => {
      if (i < SHARES) return last * Math.exp(0.008 * market + 0.01 * random.normal());
      if (i < 2 * SHARES)
        return last * Math.exp(pull(Math.log(last), Math.log(25)) - 0.02 * market + 0.02 * random.normal());
      const place = i - 2 * SHARES;
      return last + pull(last, 4 + place / 10) + 0.05 * level + 0.003 * place * slope + 0.01 * random.normal();
    });
  }

  give(prices, isHistory) {
    const span = this.engine.parts.market.grid.spanFrom(this.timeMs);
    this.timeMs = span.endMs;
    const bar = { ...span, symbols: this.symbols, prices };
    const { fits, finish } = this.engine.beginBar({ kind: "bar", bar, isHistory }, span.endMs);
    return finish(new Map(fits.filter(({ isDue }) => isDue).map(({ id, request }) => [id, runFit(request)]))).events;
  }
}
