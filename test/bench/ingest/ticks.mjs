import { Random } from "../../../dist/src/math/sampling/random.js";

export const SYMBOLS = Array.from({ length: 500 }, (_, i) => `S${String(i).padStart(3, "0")}`);
const TICKS_A_BAR = 50_000;
const START_MS = Date.UTC(2025, 4, 12, 13, 30);
const BAR_MS = 1000;

/**
 * Sends trades in Tailwatch's own format, in random symbols, for some one-second bars. A last trade in every symbol then
 * closes the last of them. `closes` is each bar's prices in order of symbol.
 */
export function simulateTicks(bars, send = () => undefined, ticksABar = TICKS_A_BAR) {
  const random = new Random(1);
  const cents = SYMBOLS.map(() => 10_000 + Math.floor(40_000 * random.uniform()));
  const trade = (asset, time) => {
    cents[asset] += Math.round(2 * random.normal());
    const [symbol, size] = [SYMBOLS[asset], 1 + Math.floor(500 * random.uniform())];
    send(symbol, JSON.stringify({ symbol, price: cents[asset] / 100, time, size }));
  };
  const closes = [];
  for (let bar = 0; bar <= bars; bar++) {
    for (let i = 0; i < (bar < bars ? ticksABar : SYMBOLS.length); i++) {
      const time = new Date(START_MS + BAR_MS * (bar + i / ticksABar)).toISOString();
      trade(i < SYMBOLS.length ? i : Math.floor(SYMBOLS.length * random.uniform()), time);
    }
    if (bar < bars) closes.push(cents.map((price) => price / 100));
  }
  return { count: bars * ticksABar + SYMBOLS.length, closes };
}
