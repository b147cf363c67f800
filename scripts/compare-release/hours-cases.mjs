// Intraday bars: sessions, seasonality, horizons within the day, and ticks.
import { barsFile, barTimes, csvOf, isNewYorkOpen, simulate, uniformOf } from "./prices.mjs";

const MODELS = {
  main: { method: "fhs", window: 150, refitEvery: 40 },
  closed: { method: "parametric", window: 150, refitEvery: 40 },
  flat: { method: "historical", window: 150, seasonality: false },
  virtual: { method: "vhs", window: 150, refitEvery: 40, options: "delta" },
};

const inNewYork = (price, time) => (isNewYorkOpen(time) ? price : undefined);
const STOCKS = {
  AAA: { price: 100, volatility: 0.002, quote: inNewYork },
  BBB: { price: 40, volatility: 0.003, quote: inNewYork },
};

/** Each bar's price as a quote, now and then beside a tick that must be rejected. */
function ticksOf(rows) {
  const uniform = uniformOf(44);
  return rows.flatMap(({ time, symbol, price }) => {
    const quote = (afterMs, bid, ask) => [
      new Date(Date.parse(time) + afterMs).toISOString(),
      symbol,
      bid.toFixed(4),
      ask.toFixed(4),
    ];
    const sound = quote(20_000, price - 0.01, price + 0.01);
    const faulty = [
      quote(20_000, price + 0.01, price - 0.01),
      quote(20_000, price * 0.9, price * 1.1),
      quote(20_000, price * 1.5, price * 1.5),
      quote(-300_000, price, price),
    ][Math.floor(uniform() * 60)];
    return faulty ? [sound, faulty, sound] : [sound];
  });
}

export const HOURS_CASES = {
  // Over Thanksgiving, the half day after it, and an option's last afternoon.
  "session-xnys": () => ({
    prices: barsFile(simulate(41, barTimes("2024-11-11T00:00:00Z", 30, 48 * 24), STOCKS)),
    config: {
      bar: "30m",
      session: "XNYS",
      models: MODELS,
      confidence: [0.99, 0.95],
      horizons: [1, "2h", "close"],
      instruments: {
        CALL: {
          multiplier: 100,
          option: { type: "call", underlying: "AAA", strike: 100, expiry: "2024-12-03", volatility: 0.2 },
        },
      },
      portfolios: { book: { positions: { AAA: 1000, BBB: -900 } }, options: { positions: { CALL: -10, AAA: 500 } } },
      limits: [
        { portfolio: "book", measure: "var", horizon: "close", max: 2500, warnAt: 0.7 },
        { portfolio: "book", measure: "dayLoss", max: 1000 },
      ],
    },
    fills: [
      { id: "F-1", portfolio: "book", symbol: "AAA", quantity: 900, price: 100.2, time: "2024-12-02T15:41:07Z" },
      { id: "F-2", portfolio: "book", symbol: "AAA", quantity: -1500, price: 99.8, time: "2024-12-03T23:10:00Z" },
    ],
  }),
  // Over a weekend and the end of summer time.
  "session-mixed": () => ({
    prices: barsFile(
      simulate(42, barTimes("2024-10-27T00:00:00Z", 30, 48 * 14), {
        ...STOCKS,
        BTC: { price: 68_000, volatility: 0.004 },
      }),
    ),
    config: {
      bar: "30m",
      session: "XNYS",
      models: Object.fromEntries(
        Object.entries(MODELS).map(([name, keys]) => [name, { ...keys, window: 100, refitEvery: 150 }]),
      ),
      horizons: [1, 4],
      instruments: { BTC: { session: "24/7" } },
      portfolios: {
        stocks: { parent: "firm", positions: { AAA: 1000, BBB: -900 } },
        coins: { parent: "firm", positions: { BTC: 2 } },
        firm: {},
      },
    },
  }),
  ticks: () => {
    const unlessHalted = (price, _time, index) => (index > 170 && index < 178 ? undefined : price);
    const symbols = {
      AAA: { price: 100, volatility: 0.0005 },
      BBB: { price: 40, volatility: 0.0008, quote: unlessHalted },
    };
    const times = barTimes("2024-03-05T21:30:00Z", 1, 220).filter((_, index) => index < 190 || index > 195);
    return {
      prices: csvOf(["time", "symbol", "bid", "ask"], ticksOf(simulate(43, times, symbols))),
      config: {
        bar: "1m",
        models: MODELS,
        horizons: [1, "5m"],
        portfolios: { book: { positions: { AAA: 1000, BBB: 500 } } },
      },
    };
  },
};
