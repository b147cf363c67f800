import { CONFIDENCE } from "../ledger/ledger.mjs";

const EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const clock = (minute) => [Math.floor(minute / 60), minute % 60].map((part) => `${part}`.padStart(2, "0")).join(":");
const byName = (items, entryOf) => Object.fromEntries(items.map((item) => [item.name, entryOf(item)]));

function sessionOf({ openMinute, closeMinute, hasWeekends }) {
  if (closeMinute - openMinute === 1440 && !hasWeekends) return "24/7";
  const weekdays = hasWeekends ? EVERY_DAY.slice(0, 5) : EVERY_DAY;
  return { timezone: "UTC", hours: `${clock(openMinute)}-${clock(closeMinute)}`, weekdays };
}

function instrumentOf({ name, multiplier, exchangeRate, ...ofKind }, symbols) {
  const { split, hours } = symbols.find((symbol) => symbol.name === name) ?? {};
  return {
    multiplier,
    currency: exchangeRate?.currency,
    ...ofKind,
    splits: split && { [split.date]: `${split.ratio}:1` },
    session: hours && sessionOf(hours),
  };
}

const curveOf = (currency, { quotes, tenors }) => ({
  currency,
  quotes,
  tenors: Object.fromEntries(tenors.map(({ tenor, symbol }) => [tenor, symbol])),
});

/** The desk as its owner would write it. */
export function configOf(desk, { limits, challenger }) {
  const config = {
    bar: `${desk.barSeconds}s`,
    lateness: `${desk.latenessSeconds}s`,
    idleTimeout: `${desk.idleSeconds}s`,
    session: sessionOf(desk.hours),
    curves: Object.fromEntries(Object.entries(desk.curves).map(([name, curve]) => [name, curveOf(name, curve)])),
    instruments: byName(desk.instruments, (instrument) => instrumentOf(instrument, desk.symbols)),
    portfolios: byName(desk.books, ({ parent, positions }) => ({ parent, positions })),
    models: { main: desk.model, challenger },
    confidence: CONFIDENCE,
    limits,
  };
  // Drops the keys that have no value, and the one that is only for the ledger.
  return JSON.parse(JSON.stringify(config, (key, value) => (key === "expiryBar" ? undefined : value)));
}
