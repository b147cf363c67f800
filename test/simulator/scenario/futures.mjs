import { DAY_MS } from "../ledger/timeline.mjs";

/**
 * A chain of which the nearest three contracts are quoted. One expires in the history and one in the run, and each time
 * a new one is listed. Each is dearer than the last, so that a move across a roll would stand out.
 */
export function addFutures(random, desk, timeline) {
  const { symbols, instruments, books } = desk;
  const { last, barMs } = timeline;
  const today = timeline.dayOf(0);
  const close = Array.from({ length: last }, (_, bar) => bar).find((bar) => timeline.dayOf(bar + 1) > today);
  const isAtClose = close !== undefined && random.chance(0.4);
  const expiryBars = [random.integer(-50, -10), isAtClose ? close : random.integer(4, last - 8)];
  const [volatility, price] = [random.between(0.002, 0.004), random.integer(40, 90)];
  const names = ["F0", "F1", "F2", "F3", "F4"];
  for (const [i, name] of names.entries()) {
    const expiryBar = expiryBars[i] ?? last + 500 * i;
    const expiryMs = timeline.endOf(expiryBar) + Math.max(0, expiryBar - last) * barMs;
    const isDate = i === 1 && isAtClose;
    const expiry = new Date(isDate ? today * DAY_MS : expiryMs).toISOString().slice(0, isDate ? 10 : undefined);
    const firstBar = i < 3 ? undefined : expiryBars[i - 3] + 1;
    symbols.push({ name, price: price * 1.1 ** i, volatility, firstBar, lastBar: expiryBar });
    instruments.push({ name, multiplier: 100, future: { root: "F", expiry, expiryBar } });
  }
  const { positions } = random.pick(books.filter((book) => book.positions));
  const lots = () => Math.round(random.between(500, 1500) / price) * random.pick([1, -1]);
  positions.F1 = lots();
  if (random.chance(0.6)) positions[random.pick(["F2", "F3"])] = lots();
}
