import { dayOf, discountsOf, tenorsFor, tradingDay } from "./curve.mjs";

/** One euro for so many dollars on a date, by interest parity. */
export function forward({ forward: terms }, { timeline, curves }) {
  const date = dayOf(terms.date);
  const [euros, dollars] = [terms.buy, terms.sell].map((code) => tenorsFor(curves[code], timeline.dayOf(0), date));
  return {
    label: "forward",
    symbols: ["EURUSD", ...euros.needs.symbols, ...dollars.needs.symbols],
    tick: dollars.needs.tick,
    expiryBar: timeline.firstBarFrom(date),
    priced([spot, ...percents], timeMs) {
      const today = tradingDay(timeMs);
      const discount = (curve, quotes) => (today < date ? discountsOf(curve, today, quotes)(date) : 1);
      const sold = terms.rate * discount(dollars, percents.slice(euros.tenors.length));
      return { price: spot * discount(euros, percents) - sold, exposure: spot };
    },
  };
}
