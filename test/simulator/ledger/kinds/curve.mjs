// Dates are days since 1970, and a curve's time is days / 365.
import { DAY_MS } from "../timeline.mjs";

export const dayOf = (date) => Date.parse(date) / DAY_MS;
/** Of a bar that ends at the time. */
export const tradingDay = (timeMs) => Math.floor((timeMs - 1) / DAY_MS);

/** No date of the simulator's is after the 28th. */
export function monthsAfter(day, months) {
  const date = new Date(day * DAY_MS);
  return date.setUTCMonth(date.getUTCMonth() + months) / DAY_MS;
}

/** Dates so many months apart that run back from the end, beginning with the start. */
export function schedule(start, end, months) {
  const days = [end];
  while (days[0] > start) days.unshift(monthsAfter(end, -months * days.length));
  return days;
}

function interpolate(points, x, isFlatBeyond) {
  const found = points.findIndex(([at]) => at >= x);
  if (isFlatBeyond && found <= 0) return points.at(found)[1];
  const right = found < 0 ? points.length - 1 : Math.max(1, found);
  const [[x0, y0], [x1, y1]] = [points[right - 1], points[right]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/**
 * The discount factor of each day. Zero rates are linear between tenors, and so are the logs of a par curve's factors.
 * @param percents One for each tenor, and NaN for one that is left out.
 */
export function discountsOf({ quotes, tenors }, today, percents) {
  const pillars = tenors
    .map(({ months }, i) => ({ months, day: monthsAfter(today, months), rate: percents[i] / 100 }))
    .filter(({ rate }) => !Number.isNaN(rate));
  if (quotes === "zero") {
    const rates = pillars.map(({ day, rate }) => [day, rate]);
    return (day) => Math.exp((-interpolate(rates, day, true) * (day - today)) / 365);
  }
  const logs = [[today, 0]];
  const discount = (day) => Math.exp(interpolate(logs, day));
  for (const { months, day, rate } of pillars) {
    const point = [day, -Math.log(1 + (rate * (day - today)) / 365)];
    logs.push(point);
    if (months < 12) continue;
    const coupons = Array.from({ length: months / 6 }, (_, i) => monthsAfter(today, 6 * (i + 1)));
    // The last factor is what the coupons leave of par. Each round gains more than a digit.
    for (let round = 0; round < 18; round++)
      point[1] = Math.log(1 - (rate / 2) * coupons.reduce((sum, one) => sum + discount(one), 0));
  }
  return discount;
}

/** The curve up to the first tenor that reaches the last payment. All but the two around that may be done without. */
export function tenorsFor(curve, today, lastDay) {
  const reaching = curve.tenors.findIndex(({ months }) => monthsAfter(today, months) >= lastDay);
  const tenors = curve.tenors.slice(0, reaching + 1);
  const symbols = tenors.map(({ symbol }) => symbol);
  return { ...curve, tenors, needs: { symbols, dispensable: symbols.slice(0, -2), tick: 0.0001 } };
}
