import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { play } from "../connectors/websocket/loopback.js";
import { dataPath } from "../support/market-data.js";

const framesOf = (file) =>
  readFileSync(dataPath(`feeds/${file}.ndjson`), "utf8")
    .trimEnd()
    .split("\n");
const productsIn = (frames) => frames.flatMap((frame) => JSON.parse(frame).product_id ?? []);

const startMs = Date.now();
const ARRIVAL = expect.toSatisfy((timeMs) => timeMs >= startMs && timeMs <= Date.now());

/** Worked out from the frames in Python, with decimal arithmetic. `sum` is of every bid and ask. */
const RECORDINGS = [
  {
    file: "coinbase-exchange-matches",
    venue: "coinbase",
    prices: "trades",
    count: 435,
    sum: 44019634.3,
    first: ["BTC-USD", 1783465097164.892, 63514.6, 63514.6, 1052119289],
    last: ["BTC-USD", 1783465156746.731, 63510.14, 63510.14, 1052119632],
  },
  {
    file: "coinbase-exchange-ticker-matches-2021",
    venue: "coinbase",
    prices: "trades",
    count: 97,
    sum: 1274.727129,
    first: ["SKL-BTC", 1618677817089.723, 1.305e-5, 1.305e-5, 280232],
    last: ["SKL-USD", 1618677846669.388, 0.7902, 0.7902, 1568319],
  },
  {
    file: "coinbase-exchange-ticker-matches-2021",
    venue: "coinbase",
    prices: "quotes",
    count: 97,
    sum: 1274.19418205,
    first: ["SKL-BTC", 1618677817089.723, 1.303e-5, 1.305e-5],
    last: ["SKL-USD", 1618677846669.388, 0.7901, 0.7905],
  },
  {
    file: "coinbase-advanced-trade",
    venue: "coinbase-advanced",
    prices: "trades",
    count: 79,
    sum: 6240706.96,
    first: ["BTC-USD", 1786309548167.634, 65083.67, 65083.67, "1068572091"],
    last: ["ETH-USD", 1786309572197.444, 1919.38, 1919.38, "833140810"],
  },
  {
    file: "coinbase-advanced-trade",
    venue: "coinbase-advanced",
    prices: "quotes",
    count: 158,
    sum: 9702187.97,
    first: ["ETH-USD", 1786309548298.032, 1919.44, 1919.49],
    last: ["ETH-USD", 1786309572798.752, 1919.28, 1919.38],
  },
  {
    file: "binance-spot-trade",
    venue: "binance",
    prices: "trades",
    count: 1163,
    sum: 96543437.68,
    first: ["BTCUSDT", 1783465157897, 63551.02, 63551.02, 6486989273],
    last: ["ETHUSDT", 1783465202702, 1775.15, 1775.15, 4197008767],
  },
  {
    file: "binance-spot-bookticker",
    venue: "binance",
    prices: "trades",
    count: 2,
    sum: 0.70561276,
    first: ["NKNUSDT", 1633998523963, 0.3528, 0.3528, 15683430],
    last: ["LRCBTC", 1633998534486, 6.38e-6, 6.38e-6, 9213679],
  },
  {
    file: "binance-spot-bookticker",
    venue: "binance",
    prices: "quotes",
    count: 84,
    sum: 52.17994582,
    first: ["NKNUSDT", ARRIVAL, 0.3521, 0.3526],
    last: ["NKNUSDT", ARRIVAL, 0.3527, 0.3531],
  },
  {
    file: "binance-futures-aggtrade-bookticker",
    venue: "binance-futures",
    prices: "trades",
    count: 91,
    sum: 688.76562,
    first: ["CTKUSDT", 1626992741421, 1.011, 1.011, 16599292],
    last: ["CTKUSDT", 1626992770366, 1.012, 1.012, 16599329],
  },
  {
    file: "binance-futures-aggtrade-bookticker",
    venue: "binance-futures",
    prices: "quotes",
    count: 613,
    sum: 4978.09848,
    first: ["SUSHIUSDT", 1626992741012, 7.611, 7.612],
    last: ["SUSHIUSDT", 1626992771149, 7.612, 7.615],
  },
  {
    file: "kraken-v2-trade",
    venue: "kraken",
    prices: "trades",
    count: 17,
    sum: 1541721.4,
    first: ["ETH/USD", 1783465204585.581, 1774.14, 1774.14, 64175815],
    last: ["BTC/USD", 1783465221478.279, 63498.1, 63498.1, 103436779],
  },
  {
    file: "kraken-v1-trade-ticker",
    venue: "kraken-v1",
    prices: "trades",
    count: 10,
    sum: 2833.536,
    first: ["XMR/USD", 1618678142557.535, 354.11, 354.11],
    last: ["SC/EUR", 1618678158135.041, 0.04304, 0.04304],
  },
  {
    file: "kraken-v1-trade-ticker",
    venue: "kraken-v1",
    prices: "quotes",
    count: 18,
    sum: 119597.81914098,
    first: ["WAVES/EUR", ARRIVAL, 13.2329, 13.2539],
    last: ["SC/EUR", ARRIVAL, 0.04302, 0.04308],
  },
];

test.each(RECORDINGS)("$file as $prices", async ({ file, venue, prices, count, sum, first, last }) => {
  const frames = framesOf(file);
  const feed = await play(frames, { venue, prices }, [first[0], ...productsIn(frames)]);
  const ticks = feed.ticks().map((tick) => tick.filter((part) => part !== undefined));
  expect(feed.rejections()).toEqual([]);
  expect(feed.causes()).toEqual(["the server closed the connection (1000)"]);
  expect(ticks).toHaveLength(count);
  expect([ticks[0], ticks.at(-1)]).toEqual([first, last]);
  expect(ticks.reduce((total, [, , bid, ask]) => total + bid + ask, 0) / sum).toBeCloseTo(1, 12);
  const latestIds = new Map();
  for (const [symbol, , , , id] of ticks.filter((tick) => tick.length === 5)) {
    expect(Number(id)).toBeGreaterThan(latestIds.get(symbol) ?? 0);
    latestIds.set(symbol, Number(id));
  }
});

test("Kraken's refusal is reported in its words, and its snapshot is passed over", async () => {
  const feed = await play(framesOf("kraken-v2-snapshot-and-error").toReversed(), { venue: "kraken" }, ["ETH/USD"]);
  expect(feed.kinds()).toEqual(["disconnected"]);
  expect(feed.causes()).toEqual(["the venue refused: Currency pair not supported NOPE/USD"]);
});
