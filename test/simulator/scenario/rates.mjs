import { monthsAfter } from "../ledger/kinds/curve.mjs";
import { DAY_MS, dateOf } from "../ledger/timeline.mjs";

const TENORS = { "3M": 3, "1Y": 12, "2Y": 24, "5Y": 60 };

function addCurve(random, { symbols, curves }, currency, count) {
  const tenors = Object.entries(TENORS)
    .slice(0, count)
    .map(([tenor, months]) => ({ tenor, months, symbol: `${currency}${tenor}` }));
  for (const { symbol } of tenors) symbols.push({ name: symbol, price: random.between(3, 5), volatility: 0.003 });
  curves[currency] = { quotes: random.pick(["par", "zero"]), tenors };
}

/** A curve, and instruments on it that pay something on the day after the first, which may be a Saturday. */
export function addRates(random, desk, timeline) {
  const { symbols, instruments, books } = desk;
  const dateAfter = (months, days = 1) => dateOf(monthsAfter(timeline.dayOf(0) + days, months) * DAY_MS);
  const hold = (instrument, scale = 1) => {
    instruments.push(instrument);
    const { positions } = random.pick(books.filter((book) => book.positions));
    positions[instrument.name] = 1000 * scale * random.integer(100, 300) * random.pick([1, 1, -1]);
  };
  const bondOf = (months) => {
    const [coupon, frequency, dayCount] = [0.045, random.pick([1, 2, 4]), random.pick(["act/act", "30/360"])];
    return {
      curve: "USD",
      coupon,
      issue: dateAfter(-24),
      maturity: dateAfter(months),
      frequency,
      dayCount,
      endOfMonth: false,
    };
  };
  addCurve(random, desk, "USD", 4);
  const kinds = random.pick([["bond"], ["bond", "due"], ["swap"], ["swap"], ["forward"], ["bond", "swap", "forward"]]);
  if (kinds.includes("bond")) hold({ name: "BOND", bond: bondOf(36) });
  if (kinds.includes("due")) hold({ name: "BOND-DUE", bond: bondOf(0) });
  if (kinds.includes("swap")) hold({ name: "SWAP", swap: drawSwap(random, dateAfter) });
  if (!kinds.includes("forward")) return;
  addCurve(random, desk, "EUR", 2);
  if (!symbols.some(({ name }) => name === "EURUSD")) symbols.push({ name: "EURUSD", price: 1.1, volatility: 0.003 });
  hold(
    { name: "FORWARD", forward: { buy: "EUR", sell: "USD", rate: 1.09, date: dateAfter(random.pick([0, 6])) } },
    0.3,
  );
}

/** It resets tomorrow at a rate that is given, or today at the curve's. */
function drawSwap(random, dateAfter) {
  const [days, months] = [random.integer(0, 1), random.pick([33, 36])];
  const fixings = { [dateAfter(-3, days)]: 0.035, ...(days === 1 && { [dateAfter(0)]: 0.042 }) };
  return { curve: "USD", fixedRate: 0.04, start: dateAfter(months - 48, days), end: dateAfter(months, days), fixings };
}
