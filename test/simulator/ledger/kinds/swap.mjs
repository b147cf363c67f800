import { dayOf, discountsOf, schedule, tenorsFor, tradingDay } from "./curve.mjs";

/**
 * 1 of notional that receives fixed every six months and pays floating every three. A period with no fixing in its
 * terms takes the curve's rate at the close of its first day.
 */
export function swap({ swap: terms }, { timeline, curves }) {
  const [start, end] = [terms.start, terms.end].map(dayOf);
  const [couponDays, resets] = [schedule(start, end, 6).slice(1), schedule(start, end, 3)];
  const coupon = terms.fixedRate / 2;
  const given = new Map(Object.entries(terms.fixings).map(([date, rate]) => [dayOf(date), rate]));
  const curve = tenorsFor(curves[terms.curve], timeline.dayOf(0), end);
  const periodOn = (day) => [resets.findLast((reset) => reset <= day), resets.find((reset) => reset > day)];
  const [before, reset] = periodOn(timeline.dayOf(0) - 1);
  const [, next] = periodOn(reset);
  const paid = (couponDays.includes(reset) ? coupon : 0) - (given.get(before) * (reset - before)) / 360;
  return {
    label: `swap with a fixing ${given.has(reset) ? "given" : "from the curve"}`,
    ...curve.needs,
    payments: [{ bar: timeline.firstBarFrom(reset), amount: paid }],
    fixing: !given.has(reset) && {
      bar: timeline.firstBarFrom(reset + 1) - 1,
      rateAt: (percents) => ((1 / discountsOf(curve, reset, percents)(next) - 1) * 360) / (next - reset),
    },
    priced(percents, timeMs, fixing) {
      const today = tradingDay(timeMs);
      const discount = discountsOf(curve, today, percents);
      const [from, to] = periodOn(today);
      const rate = given.get(from) ?? fixing;
      const floating = rate === undefined ? 1 : (1 + (rate * (to - from)) / 360) * discount(to);
      const fixed = couponDays.reduce((sum, day) => sum + (day > today ? coupon * discount(day) : 0), discount(end));
      return { price: fixed - floating, exposure: 1 };
    },
  };
}
