// Many kinds of book at once on each kind of market, for the method table and the reference suite.
import { fz0Of } from "../../dist/src/backtest/tail-sums.js";
import { mean } from "../../dist/src/math/moments.js";
import { Random } from "../../dist/src/math/sampling/random.js";
import { bySymbol, pricesOf, readBars, repriced, symbolsIn } from "./data.mjs";
import { outcomesOf, replay } from "./replay.mjs";

export const CAPITAL = 1e6;
/** Of the index's return around that of its members. */
export const TRACKING_NOISE = 2e-4;
const TAIL = 0.01;

/** `sectors` are groups of symbols that move together. Where there are none, `width` bounds the number of symbols. */
export const MARKETS = {
  daily: {
    file: "daily/us-20-stocks-1990-2022.csv",
    market: { bar: "1d" },
    window: 1000,
    sectors: ["AAPL AMD MSFT", "CVX RRC XOM", "JNJ LLY MRK PFE UNH", "KO PEP PG WMT"],
  },
  wide: {
    file: "daily/sp500-505-stocks-2013-2018.csv.gz",
    market: { bar: "1d" },
    window: 500,
    width: 150,
    sectors: ["BAC C GS JPM MS WFC", "APC COP CVX EOG OXY XOM", "AEP D DUK ED SO XEL", "ADI INTC MU NVDA TXN"],
  },
  intraday: {
    file: "intraday/us-stocks-5m.csv.gz",
    market: { bar: "5m", session: "XNYS" },
    window: 2340,
    sectors: ["AAPL AMZN GOOG MSFT NVDA", "BAC GS JPM", "CVX XOM"],
  },
  fx: { file: "daily/ecb-fx.csv", market: { bar: "1d" }, window: 1000, sectors: ["CAD USD"] },
  crypto: {
    file: "intraday/crypto-btc-crosses-5m.csv.gz",
    market: { bar: "5m" },
    window: 2000,
    sectors: ["BCHBTC LTCBTC", "DASHBTC XMRBTC"],
  },
};

export const ORDINARY_KINDS = ["single", "pair", "neutral", "sector", "long", "short"];

/** The bars that price every symbol, with an INDEX that holds them at equal weights. */
export async function loadMarket(path, { market, width, sectors }) {
  const all = await symbolsIn(path);
  const most = Math.max(...all.map(({ rows }) => rows));
  const complete = all.filter(({ rows }) => rows >= (width ? most : 0.8 * most)).map(({ symbol }) => symbol);
  const groups = sectors.map((sector) => sector.split(" "));
  const spread = complete.filter((_, i) => i % Math.floor(complete.length / (width ?? complete.length)) === 0);
  const symbols = [...new Set([...groups.flat(), ...spread])].slice(0, width).sort();
  const bars = (await readBars(path, symbols, market)).filter((bar) => bar.symbols.length === symbols.length);
  return { symbols, bars: withIndex(bars, symbols), portfolios: booksOf(symbols, groups) };
}

function withIndex(bars, symbols) {
  const random = new Random(1);
  let [index, last] = [100, pricesOf(bars[0])];
  return repriced(bars, (prices) => {
    index *= mean(symbols.map((symbol) => prices[symbol] / last[symbol])) + TRACKING_NOISE * random.normal();
    last = prices;
    return { ...prices, INDEX: index };
  });
}

/** Each is named by its kind and a number, and is rebalanced on every bar. */
function booksOf(symbols, sectors) {
  const random = new Random(2);
  const drawn = (count) =>
    symbols
      .map((symbol) => [random.uniform(), symbol])
      .sort(([a], [b]) => a - b)
      .slice(0, count)
      .map(([, symbol]) => symbol);
  const even = (held, side = 1) => bySymbol(held, () => side / held.length);
  const halves = (held) => ({ ...even(held.slice(0, held.length >> 1)), ...even(held.slice(held.length >> 1), -1) });
  const some = Math.min(40, Math.ceil(0.6 * symbols.length));
  const weightsByKind = {
    single: drawn(6).map((symbol) => even([symbol])),
    pair: [...sectors.map((sector) => sector.slice(0, 2)), drawn(2), drawn(2)].map(halves),
    neutral: [0, 1, 2].map(() => halves(drawn(Math.max(4, some)))),
    sector: sectors.map((sector) => even(sector)),
    long: [symbols, drawn(some)].map((held) => even(held)),
    short: [symbols, drawn(some)].map((held) => even(held, -1)),
    hedge: [1, -1].map((side) => ({ ...even(symbols, side), INDEX: -side })),
  };
  const books = Object.entries(weightsByKind).flatMap(([kind, all]) =>
    all.map((weights, i) => [`${kind}-${i}`, { capital: CAPITAL, weights }]),
  );
  return { ...Object.fromEntries(books), "optimised-0": { capital: CAPITAL, optimise: "min-variance", symbols } };
}

export const kindOf = (book) => book.split("-")[0];

/** Every one-bar outcome of every book, with its FZ0 score as of a capital of 1. */
export function outcomesUnder(model, { market, window }, { bars, portfolios }, horizons = [1]) {
  const models = { main: { window, refitEvery: window / 4, bands: false, ...model } };
  const run = replay({ ...market, models, horizons, portfolios }, bars);
  const outcomes = Object.keys(portfolios).flatMap((portfolio) =>
    outcomesOf(run, { model: "main", portfolio }).map((outcome) => ({
      kind: kindOf(portfolio),
      violation: outcome.violation,
      score: fz0Of(outcome, TAIL) - Math.log(CAPITAL),
    })),
  );
  return { run, outcomes };
}

export function summaryOf(outcomes, kinds) {
  const chosen = outcomes.filter(({ kind }) => kinds.includes(kind));
  return {
    rate: mean(chosen.map(({ violation }) => Number(violation))),
    score: mean(chosen.map(({ score }) => score)),
  };
}
