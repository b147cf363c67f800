// Seeded prices. Nothing here comes from the product, so a change to it cannot move the inputs.
import { DateTime } from "luxon";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;

/** The full closures of the New York Stock Exchange in 2023 and 2024. */
const HOLIDAYS = new Set([
  ...["01-02", "01-16", "02-20", "04-07", "05-29", "06-19", "07-04", "09-04", "11-23", "12-25"].map((d) => `2023-${d}`),
  ...["01-01", "01-15", "02-19", "03-29", "05-27", "06-19", "07-04", "09-02", "11-28", "12-25"].map((d) => `2024-${d}`),
]);
const HALF_DAYS = new Set(["2023-07-03", "2023-11-24", "2024-07-03", "2024-11-29", "2024-12-24"]);

const isTradingDay = (date) => new Date(date).getUTCDay() % 6 !== 0 && !HOLIDAYS.has(date);

export function tradingDays(first, count) {
  const days = [];
  for (let ms = Date.parse(first); days.length < count; ms += DAY_MS) {
    const date = new Date(ms).toISOString().slice(0, 10);
    if (isTradingDay(date)) days.push(date);
  }
  return days;
}

/** The starts of `count` bars, around the clock. */
export function barTimes(first, minutes, count) {
  return Array.from({ length: count }, (_, i) => new Date(Date.parse(first) + i * minutes * MINUTE_MS).toISOString());
}

export function isNewYorkOpen(time) {
  const local = DateTime.fromISO(time, { zone: "America/New_York" });
  const [date, clock] = [local.toISODate(), local.toFormat("HH:mm")];
  return isTradingDay(date) && clock >= "09:30" && clock < (HALF_DAYS.has(date) ? "13:00" : "16:00");
}

export function uniformOf(seed) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return () => uniformFloat64(generator);
}

/** Of unit variance and with fat tails: a normal, 2.2 times as wide on one draw in ten. */
function shockOf(uniform) {
  const normal = Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return (normal * (uniform() < 0.1 ? 2.2 : 1)) / Math.sqrt(0.9 + 0.1 * 2.2 ** 2);
}

/**
 * Rows of `{ time, symbol, price }`, from a GJR-GARCH for each symbol whose shocks share one factor.
 * @param symbols By name: the first `price`, the `volatility` a bar, the `loading` on the factor, whether it moves in
 * `differences`, and `quote(price, time, index)`, which gives what the feed shows, or undefined for nothing.
 */
export function simulate(seed, times, symbols) {
  const uniform = uniformOf(seed);
  const paths = Object.entries(symbols).map(([symbol, terms]) => ({
    symbol,
    variance: 1,
    volatility: 0.012,
    loading: 0.7,
    quote: (price) => price,
    ...terms,
  }));
  return times.flatMap((time, index) => {
    const common = shockOf(uniform);
    return paths.flatMap((path) => {
      const { symbol, loading, volatility } = path;
      const move = Math.sqrt(path.variance) * (loading * common + Math.sqrt(1 - loading ** 2) * shockOf(uniform));
      path.variance = 0.06 + (move < 0 ? 0.15 : 0.05) * move ** 2 + 0.84 * path.variance;
      path.price = path.differences ? path.price + volatility * move : path.price * Math.exp(volatility * move);
      const price = path.quote(path.price, time, index);
      return price === undefined ? [] : [{ time, symbol, price: Number(price.toPrecision(7)) }];
    });
  });
}

export function csvOf(header, rows) {
  return [header, ...rows].map((cells) => `${cells.join(",")}\n`).join("");
}

export function barsFile(rows) {
  return csvOf(
    ["time", "symbol", "close"],
    rows.map(({ time, symbol, price }) => [time, symbol, price]),
  );
}

/** A case whose rows before `time` are its `history`, which gives no events and so costs little. */
export function warmedUntil(time, rows, config) {
  return {
    config: { ...config, history: "history.csv" },
    files: { "history.csv": barsFile(rows.filter((row) => row.time < time)) },
    prices: barsFile(rows.filter((row) => row.time >= time)),
  };
}
