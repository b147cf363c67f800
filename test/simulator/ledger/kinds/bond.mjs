import { dayOf, discountsOf, schedule, tenorsFor, tradingDay } from "./curve.mjs";

/** 1 of face at its dirty price, with whole coupon periods. */
export function bond({ bond: terms }, { timeline, curves }) {
  const { coupon, frequency } = terms;
  const maturity = dayOf(terms.maturity);
  const flows = schedule(dayOf(terms.issue), maturity, 12 / frequency)
    .slice(1)
    .map((day) => ({ day, amount: coupon / frequency + (day === maturity ? 1 : 0) }));
  const curve = tenorsFor(curves[terms.curve], timeline.dayOf(0), maturity);
  const payments = flows.slice(0, -1).map(({ day, amount }) => ({ bar: timeline.firstBarFrom(day), amount }));
  return {
    label: `bond${payments.some(({ bar }) => bar > 0 && bar <= timeline.last) ? " over a coupon" : ""}`,
    ...curve.needs,
    expiryBar: timeline.firstBarFrom(maturity),
    payments,
    priced(percents, timeMs) {
      const today = tradingDay(timeMs);
      if (today >= maturity) return { price: flows.at(-1).amount, exposure: 0 };
      const discount = discountsOf(curve, today, percents);
      const price = flows.reduce((sum, { day, amount }) => sum + (day > today ? amount * discount(day) : 0), 0);
      return { price, exposure: price };
    },
  };
}
