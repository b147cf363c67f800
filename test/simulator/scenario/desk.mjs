import { DAY_MS, dateOf, MINUTE_MS, Timeline } from "../ledger/timeline.mjs";
import { addFutures } from "./futures.mjs";
import { addNewcomer } from "./newcomer.mjs";
import { addOption } from "./options.mjs";
import { addRates } from "./rates.mjs";

const ALWAYS = { openMinute: 0, closeMinute: 1440, hasWeekends: false };
const FIRST_MONDAY_MS = Date.parse("2027-03-01");
/** Waits are in proportion to the bar, so that an hour's bar costs no more pulses than a minute's. */
const PACES = [
  { barSeconds: 20, night: { openMinute: 1, closeMinute: 1439 } },
  { barSeconds: 60, night: { openMinute: 3, closeMinute: 1436 } },
  { barSeconds: 300, night: { openMinute: 20, closeMinute: 1410 } },
  { barSeconds: 3600, night: { openMinute: 180, closeMinute: 1260 }, mayHaveWeekends: true },
];
const WINDOW = 60;
const MODELS = [
  [0.82, { method: "riskmetrics", options: "delta" }],
  [0.94, { method: "historical" }],
  [0.97, { method: "fhs", refitEvery: 40 }],
  [1, { method: "blend", refitEvery: 40 }],
];
/** What a desk may hold beside shares, and how often. */
const ADDITIONS = [
  [0.45, addOption],
  [0.25, addFutures],
  [0.27, addRates],
  [0.08, addNewcomer],
];

/** A desk whose run of so many bars mostly holds the turn of a day. */
export function drawDesk(random, bars, hasOnlyTopics) {
  const pace = drawPace(random, bars);
  const timeline = new Timeline(pace);
  const { symbols, instruments } = drawShares(random, pace, timeline);
  const books = drawBooks(random, instruments, symbols);
  const curves = {};
  for (const [chance, add] of ADDITIONS)
    if (random.chance(chance)) add(random, { symbols, instruments, curves, books }, timeline);
  const share = random.uniform();
  return {
    ...pace,
    model: { ...MODELS.find(([upTo]) => share < upTo)[1], window: WINDOW, seasonality: false },
    checkpointBars: random.pick([2, 5, 9, 15]),
    isHistoryRefreshed: random.chance(0.5),
    operator: random.pick(["snapshots", "acknowledges"]),
    symbols,
    instruments,
    curves,
    books,
    sources: drawSources(random, symbols, books, hasOnlyTopics),
  };
}

function drawPace(random, bars) {
  const { barSeconds, night, mayHaveWeekends } = random.pick(PACES);
  const hours = random.chance(0.5) ? ALWAYS : { ...night, hasWeekends: !!mayHaveWeekends && random.chance(0.3) };
  const closeMs = FIRST_MONDAY_MS + random.integer(0, 4) * DAY_MS + hours.closeMinute * MINUTE_MS;
  const ofBar = (share) => Number((share * barSeconds).toFixed(3));
  return {
    barSeconds,
    latenessSeconds: ofBar(random.pick([0.05, 0.3])),
    // Under the time between two ticks, partitions keep falling idle; over it, they do only in a fault.
    idleSeconds: ofBar(random.pick([0.2, 0.35])),
    pulseSeconds: ofBar(0.125),
    hours,
    start: new Date(closeMs - random.integer(3, bars - 12) * barSeconds * 1000).toISOString(),
    historyBars: 1.5 * WINDOW,
    bars,
  };
}

function drawShares(random, { barSeconds, hours, bars }, timeline) {
  const symbolOf = (name, price) => ({ name, price, volatility: random.between(0.002, 0.004) });
  const symbols = ["AAA", "BBB", "CCC", "DDD"]
    .slice(0, random.integer(2, 4))
    .map((name) => symbolOf(name, random.integer(20, 200)));
  const instruments = symbols.map(({ name }) => ({ name, ...(random.chance(0.2) && { multiplier: 10 }) }));
  const [first, , third] = symbols;
  if (random.chance(0.4) && timeline.dayOf(bars) > timeline.dayOf(0))
    first.split = { date: dateOf((timeline.dayOf(0) + 1) * DAY_MS), ratio: random.pick([2, 10]) };
  if (random.chance(0.4)) {
    const [exchangeRate, price] = random.pick([
      [{ currency: "EUR", symbol: "EURUSD" }, 1.1],
      [{ currency: "CHF", symbol: "USDCHF", inverted: true }, 0.9],
    ]);
    instruments[1].exchangeRate = exchangeRate;
    symbols.push(symbolOf(exchangeRate.symbol, price));
  }
  if (third && random.chance(0.25)) {
    const minutes = Math.ceil((2 * barSeconds) / 60);
    third.hours = { ...hours, openMinute: hours.openMinute + minutes, closeMinute: hours.closeMinute - minutes };
  }
  return { symbols, instruments };
}

function drawBooks(random, shares, symbols) {
  const quantityOf = ({ name, multiplier = 1 }) => {
    const { price } = symbols.find((symbol) => symbol.name === name);
    return Math.round(random.between(50_000, 150_000) / price / multiplier) * random.pick([1, 1, -1]);
  };
  const leaves = ["alpha", "beta", "gamma"].slice(0, random.integer(2, 3)).map((name, i) => {
    const held = shares.filter((_, j) => j === i % shares.length || random.chance(0.25));
    return {
      name,
      parent: "firm",
      positions: Object.fromEntries(held.map((share) => [share.name, quantityOf(share)])),
    };
  });
  if (leaves.length < 3 || random.chance(0.5)) return [...leaves, { name: "firm" }];
  for (const leaf of leaves.slice(0, 2)) leaf.parent = "desk";
  return [...leaves, { name: "desk", parent: "firm" }, { name: "firm" }];
}

function drawSources(random, symbols, books, hasOnlyTopics) {
  const sourcesOf = (kind, key, items, count) =>
    Array.from({ length: count }, (_, i) => {
      const isLossy = !hasOnlyTopics && random.chance(0.6);
      return {
        name: `${kind}-${"ab"[i]}`,
        kind,
        isLossy,
        partitions: isLossy ? 1 : random.integer(1, 2),
        [key]: items.filter((_, j) => j % count === i).map(({ name }) => name),
        ...(kind === "fills" && (count > 1 || random.chance(0.5)) && { namesItsBooks: true }),
      };
    });
  const leaves = books.filter(({ positions }) => positions);
  // A source may have nothing left to bring, once its only future has expired.
  const apart = random.chance(0.3) ? symbols.filter(({ name }) => name === "F1") : [];
  const others = symbols.filter((symbol) => !apart.includes(symbol));
  return [
    ...sourcesOf("ticks", "symbols", others, random.integer(1, 2)),
    ...sourcesOf("ticks", "symbols", apart, apart.length).map((source) => ({ ...source, name: "ticks-front" })),
    ...sourcesOf("fills", "books", leaves, random.pick([1, 1, 2])),
  ];
}
