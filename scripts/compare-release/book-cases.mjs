// What a book can hold and what can be done to it, on daily bars.
import { simulate, tradingDays, warmedUntil } from "./prices.mjs";

const WINDOW = 104;
const DAYS = tradingDays("2023-06-01", WINDOW + 30);

/** The date of the nth bar with a figure. */
const day = (n) => DAYS[WINDOW + n];

const modelsOf = (models) =>
  Object.fromEntries(Object.entries(models).map(([name, keys]) => [name, { window: WINDOW, refitEvery: 20, ...keys }]));

/** One of each way to a figure: scenarios, a closed form, plain history, and a series for each book. */
const MODELS = {
  main: { method: "fhs" },
  closed: { method: "parametric", distribution: "t" },
  past: { method: "historical" },
  virtual: { method: "vhs", options: "delta" },
};

const OPTION_MODELS = {
  ...MODELS,
  gamma: { method: "fhs", options: "delta-gamma", bands: "off" },
  delta: { method: "fhs", options: "delta", bands: "off" },
  normal: { method: "riskmetrics" },
  spherical: { method: "spherical", options: "delta" },
  simulated: { method: "copula", paths: 200 },
};

const STOCKS = { AAA: { price: 100 }, BBB: { price: 40, volatility: 0.02 }, CCC: { price: 250, loading: 0.2 } };
const RATES = {
  EURUSD: { price: 1.09, volatility: 0.005, loading: 0.3 },
  USDJPY: { price: 145, volatility: 0.006, loading: -0.2 },
};
const SPLITTING = { price: 400, quote: (price, date) => (date >= day(10) ? price / 4 : price) };

const SHARED = { bar: "1d", session: "XNYS", confidence: [0.99, 0.9], horizons: [1, 3] };

/** The last few bars of warming are replayed, and those before them are history. */
function daily(seed, symbols, { models = MODELS, ...config }, fills) {
  const rows = simulate(seed, DAYS, symbols);
  return { ...warmedUntil(day(-3), rows, { ...SHARED, models: modelsOf(models), ...config }), fills };
}

const option = (type, underlying, strike, expiry, terms) => ({
  multiplier: 100,
  option: { type, underlying, strike, expiry, volatility: 0.25, rate: 0.04, ...terms },
});

const fill = (id, portfolio, n, terms) => ({ id, portfolio, time: `${day(n)}T16:00:00Z`, ...terms });

const limitsOn = (portfolio, maxima) =>
  Object.entries(maxima).map(([measure, max]) => ({ portfolio, measure, max, warnAt: 0.8 }));

export const BOOK_CASES = {
  options: () =>
    daily(21, STOCKS, {
      models: OPTION_MODELS,
      instruments: {
        CALL: option("call", "AAA", 100, "2025-06-20", { dividendYield: 0.02 }),
        PUT: option("put", "BBB", 42, "2024-12-20"),
        GIVEN: { greeks: { underlying: "CCC", delta: 0.4, gamma: 0.02, price: 6 } },
      },
      portfolios: {
        covered: { parent: "firm", positions: { AAA: 500, CALL: -8 } },
        mixed: { parent: "firm", positions: { PUT: 20, GIVEN: -300, BBB: 400 } },
        firm: {},
      },
    }),
  "options-expiring": () =>
    daily(22, STOCKS, {
      models: OPTION_MODELS,
      instruments: {
        CALL: option("call", "AAA", 95, day(8)),
        PUT: option("put", "AAA", 110, `${day(9)}T17:00:00Z`),
        GIVEN: { greeks: { underlying: "BBB", delta: -0.5, gamma: 0.03, expiry: day(20) } },
      },
      portfolios: {
        book: { positions: { AAA: 300, CALL: -10, PUT: 6, GIVEN: 900 } },
        bare: { positions: { CALL: 5 } },
      },
    }),
  "options-foreign-split": () =>
    daily(
      23,
      { SAP: { price: 130 }, SPLIT: SPLITTING, EURUSD: RATES.EURUSD },
      {
        models: OPTION_MODELS,
        instruments: {
          SAP: { currency: "EUR" },
          SPLIT: { splits: { [day(10)]: "4:1" }, dividends: { [day(15)]: 0.8 } },
          "SAP-C": { currency: "EUR", ...option("call", "SAP", 130, day(23)) },
          "SAP-P": { currency: "EUR", margined: true, ...option("put", "SAP", 125, "2024-12-20") },
          "SPLIT-P": option("put", "SPLIT", 400, "2024-12-20"),
          GIVEN: { greeks: { underlying: "SPLIT", delta: 0.5, gamma: 0.004 } },
        },
        portfolios: {
          foreign: { positions: { "SAP-C": 10, "SAP-P": -4, SAP: -300 } },
          split: { positions: { "SPLIT-P": 5, SPLIT: 200, GIVEN: 100 } },
        },
        stress: { crash: { shocks: { SAP: -0.2, EURUSD: 0.05 }, propagate: true } },
        limits: [
          ...limitsOn("foreign", { stressLoss: 2000, gross: 60_000, dayLoss: 500 }),
          ...limitsOn("split", { net: 30_000, var: 1000 }),
        ],
      },
      [
        fill("F-1", "foreign", 5, { symbol: "SAP-C", quantity: 3, price: 7.5 }),
        fill("F-2", "split", 12, { symbol: "SPLIT-P", quantity: -2, price: 30 }),
        fill("F-3", "split", 13, { symbol: "GIVEN", quantity: 50 }),
      ],
    ),
  currencies: () =>
    daily(
      24,
      { ...STOCKS, ...RATES, FDAX: { price: 16_000 }, KRONA: { price: 10.5, volatility: 0.007, loading: -0.4 } },
      {
        exchangeRates: { SEK: { symbol: "KRONA", inverted: true } },
        instruments: {
          AAA: { currency: "EUR" },
          BBB: { currency: "JPY", multiplier: 100 },
          CCC: { currency: "SEK" },
          FDAX: { currency: "EUR", multiplier: 25, margined: true },
        },
        portfolios: {
          cash: { parent: "firm", positions: { AAA: 1000, BBB: -3000, CCC: 4000, EURUSD: -50_000 } },
          futures: { parent: "firm", positions: { FDAX: -1 } },
          weighted: { weights: { AAA: 0.5, BBB: 0.5 }, capital: 100_000 },
          firm: {},
        },
      },
      [
        fill("F-1", "futures", 6, { symbol: "FDAX", quantity: 3, price: 16_100 }),
        fill("F-2", "cash", 15, { symbol: "BBB", quantity: 1000, price: 41 }),
      ],
    ),
  "differences-inverted": () =>
    daily(
      25,
      {
        AAA: STOCKS.AAA,
        OIL: { price: 2, volatility: 0.9, differences: true },
        CHF: { price: 0.95, volatility: 0.004 },
      },
      {
        models: { ...MODELS, simulated: { method: "orthogonal-evt", paths: 200 }, flat: { method: "static" } },
        instruments: { OIL: { differences: true, multiplier: 1000 }, CHF: { inverted: true } },
        portfolios: { book: { positions: { AAA: 500, OIL: 2, CHF: 200_000 } }, oil: { positions: { OIL: -3 } } },
        stress: { glut: { shocks: { OIL: -8, CHF: 0.05 }, propagate: true } },
        limits: limitsOn("book", { stressLoss: 5000, gross: 250_000 }),
      },
    ),
  "splits-dividends": () =>
    daily(
      26,
      { AAA: STOCKS.AAA, SPLIT: SPLITTING },
      {
        instruments: {
          AAA: { dividends: { [DAYS[50]]: 1.2, [day(5)]: 1.2 } },
          SPLIT: { splits: { [day(10)]: "4:1" }, dividends: { [day(10)]: 0.5 } },
        },
        portfolios: { book: { positions: { AAA: -700, SPLIT: 300 } } },
      },
      [
        fill("F-1", "book", 9, { symbol: "SPLIT", quantity: 50, price: 398 }),
        fill("F-2", "book", 10, { symbol: "SPLIT", quantity: -120, price: 101 }),
      ],
    ),
  "fills-snapshots": () =>
    daily(
      27,
      { ...STOCKS, NEW: { price: 20, quote: (price, date) => (date >= day(4) ? price : undefined) } },
      {
        models: { ...MODELS, naive: { method: "naive" } },
        portfolios: { a: { parent: "firm", positions: { AAA: 1000, BBB: -500 } }, b: {}, firm: {} },
        limits: limitsOn("a", { var: 6000, dayLoss: 2000 }),
      },
      [
        fill("F-1", "a", 1, { symbol: "AAA", quantity: 4000, price: 101.5 }),
        fill("F-1", "a", 1, { symbol: "AAA", quantity: 4000, price: 101.5 }),
        fill("F-2", "b", 2, { symbol: "NEW", quantity: 800, price: 19 }),
        fill("F-3", "a", 4, { symbol: "AAA", quantity: 4500, side: "sell" }),
        fill("S-1", "a", 10, { positions: { AAA: -200, CCC: 300 } }),
        fill("F-4", "a", 9, { symbol: "BBB", quantity: 100, price: 40 }),
        fill("F-5", "firm", 12, { symbol: "CCC", quantity: -300, price: 251 }),
        fill("S-2", "b", 25, { positions: {} }),
      ],
    ),
  "hierarchy-weights-optimised": () =>
    daily(28, STOCKS, {
      portfolios: {
        tech: { parent: "equities", positions: { AAA: 1200, BBB: -400 } },
        equities: { parent: "firm", positions: { CCC: 100 } },
        index: { parent: "firm", weights: { AAA: 0.7, CCC: 0.5, BBB: -0.2 }, capital: 500_000 },
        quiet: { parent: "firm", optimise: "min-variance", symbols: ["AAA", "BBB", "CCC"], capital: 200_000 },
        safe: { parent: "firm", optimise: "min-var", symbols: ["AAA", "BBB", "CCC"], capital: 200_000 },
        firm: {},
      },
    }),
  "limits-stress": () =>
    daily(
      29,
      STOCKS,
      {
        portfolios: { book: { parent: "firm", positions: { AAA: 1000, BBB: -800, CCC: 200 } }, firm: {} },
        stress: { crash: { shocks: { AAA: -0.2 }, propagate: true }, squeeze: { shocks: { BBB: 0.3, CCC: -0.1 } } },
        backtest: { window: 20 },
        limits: [
          ...limitsOn("book", { var: 6000, es: 7000, varHigh: 8000, gross: 300_000, net: 250_000 }),
          ...limitsOn("firm", { concentration: 0.7, dayLoss: 3000, stressLoss: 40_000 }),
          {
            id: "squeeze",
            portfolio: "book",
            measure: "stressLoss",
            scenario: "squeeze",
            max: 20_000,
            hysteresis: 0.2,
          },
          { id: "long", portfolio: "firm", measure: "es", model: "closed", confidence: 0.9, horizon: 3, max: 9000 },
        ],
      },
      [
        fill("F-1", "book", 5, { symbol: "AAA", quantity: 4000, price: 110 }),
        fill("F-2", "book", 7, { symbol: "BBB", quantity: -2000 }),
        fill("S-1", "book", 17, { positions: { AAA: 300, BBB: -200, CCC: 100 } }),
      ],
    ),
  gaps: () => {
    const unless = (isMissing) => (price, _date, index) => (isMissing(index - WINDOW) ? undefined : price);
    const isOutage = (n) => n >= 22 && n < 25;
    return daily(
      30,
      {
        AAA: { price: 100, quote: unless(isOutage) },
        THIN: { price: 30, quote: unless((n) => n % 3 === 0 || isOutage(n)) },
        HALTED: { price: 60, quote: unless((n) => (n > 6 && n < 15) || isOutage(n)) },
        LISTED: { price: 15, quote: unless((n) => n < 5 || isOutage(n)) },
      },
      {
        models: { ...MODELS, listed: { method: "fhs", universe: ["AAA", "THIN", "HALTED", "LISTED"], bands: "off" } },
        portfolios: {
          thin: { positions: { AAA: 100, THIN: 900 } },
          halted: { positions: { AAA: 100, HALTED: -400 } },
          listed: { positions: { AAA: 100, LISTED: 2000 } },
        },
        limits: limitsOn("halted", { var: 700 }),
      },
    );
  },
  history: () =>
    warmedUntil(day(8), simulate(31, DAYS, STOCKS), {
      ...SHARED,
      models: modelsOf(MODELS),
      confidence: [0.99, 0.975, 0.95, 0.5],
      portfolios: { book: { positions: { AAA: 500, BBB: -300, CCC: 80 } } },
    }),
};
