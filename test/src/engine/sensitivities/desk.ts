import { normal } from "../../../../src/math/distributions/normal.js";
import { randomPrices, START_MS, TestDesk } from "../../../support/desk.js";

export const DAY_MS = 86_400_000;
export const BARS = 121;
const EXPIRY_MS = Date.UTC(2024, 5, 21);
const noise = randomPrices(["S", "VOL", "EURUSD", "R1", "R2", "R10", "OAS"], BARS + 10, 3);

export const rows = noise.map(({ S, VOL, EURUSD, R1, R2, R10, OAS }) => ({
  S,
  VOL: 25 * (VOL / 100) ** 3,
  EURUSD: 1.1 * (EURUSD / 100) ** 0.5,
  R1: R1 / 25,
  R2: R2 / 25,
  R10: R10 / 20,
  OAS: 1.5 * OAS,
}));
export const last = rows[BARS - 1];
export const NOW_MS = START_MS + BARS * DAY_MS;

const option = (type, volatility) => ({
  multiplier: 100,
  option: { type, underlying: "S", strike: 100, expiry: new Date(EXPIRY_MS).toISOString(), volatility },
});
const zero = (maturity, more = {}) => ({
  bond: { curve: "USD", coupon: 0, frequency: 0, issue: "2020-01-01", maturity, ...more },
});

export const CONFIG = {
  confidence: 0.95,
  models: { main: { method: "historical", window: BARS - 1 } },
  exchangeRates: { EUR: "EURUSD" },
  curves: { USD: { quotes: "zero", tenors: { "1Y": "R1", "2Y": "R2", "10Y": "R10" } } },
  instruments: {
    CALL: option("call", { symbol: "VOL", unit: "percent" }),
    PUT: option("put", { symbol: "VOL", unit: "percent" }),
    FIXED: option("call", 0.3),
    "EUR-CALL": { ...option("call", 0.3), currency: "EUR" },
    GIVEN: { greeks: { underlying: "S", delta: 0.5, gamma: 0.02 } },
    Z2: zero("2026-04-30"),
    Z6: zero("2030-04-30"),
    CORP: zero("2030-04-30", { spread: { symbol: "OAS", unit: "bp" } }),
  },
};

export async function deskOf(config, bars = BARS) {
  const desk = new TestDesk({ ...CONFIG, ...config });
  await desk.bars(rows.slice(0, bars));
  return desk;
}

/** Of one contract. */
export function optionValue(type, spot, volatility, timeMs = NOW_MS) {
  const spread = volatility * Math.sqrt((EXPIRY_MS - timeMs) / DAY_MS / 365);
  const d1 = Math.log(spot / 100) / spread + spread / 2;
  const call = spot * normal.cdf(d1) - 100 * normal.cdf(d1 - spread);
  return 100 * (type === "call" ? call : call - spot + 100);
}

/** The last bar's date is 30 April 2024. Its 2Y and 10Y pillars lie 730 and 3,652 days on. */
export const Z6_YEARS = 2191 / 365;
export const Z6_SHARE_OF_10Y = (2191 - 730) / (3652 - 730);

/** Of 1 of face, from rates in per cent. */
export function z6Value(r2, r10, spread = 0) {
  return Math.exp((-(r2 + Z6_SHARE_OF_10Y * (r10 - r2) + spread) / 100) * Z6_YEARS);
}
