import { settingsOf } from "../../src/config/load.js";
import { Engine } from "../../src/engine/engine.js";
import { runFit } from "../../src/figures/refit.js";
import { Random } from "../../src/math/sampling/random.js";
import { Stepper } from "../../src/pipeline/stepper.js";
import { readTrade } from "../../src/portfolio/trade-codec.js";
import { CHECKPOINT } from "../../src/storage/monitor.js";
import { checkpointOf, firstDifference } from "./checkpoints.js";

export const START_MS = Date.UTC(2024, 0, 1);

/** An engine that is fed by hand, one bar after another. Bars are daily unless the config says otherwise. */
export class TestDesk {
  events = [];
  audit = [];
  nowMs = Date.UTC(2026, 0, 1);
  fills = 0;

  constructor(config, fit = async (request) => runFit(request)) {
    this.fit = fit;
    this.stepper = new Stepper(new Engine(settingsOf({ bar: "1d", ...config }).definition), fit);
    this.timeMs = START_MS;
  }

  get engine() {
    return this.stepper.engine;
  }

  get queries() {
    return this.engine.queries;
  }

  get parts() {
    return this.engine.parts;
  }

  /** Returns the events that the input gave, as a sink would see them. */
  async give(input) {
    const { events, audit } = await this.stepper.step({ input, atMs: this.nowMs });
    const written = JSON.parse(JSON.stringify(events));
    this.events.push(...written);
    this.audit.push(...audit);
    return written;
  }

  bar(prices, isHistory = false) {
    const span = this.parts.market.grid.spanFrom(this.timeMs);
    this.timeMs = span.endMs;
    const priced = Object.entries(prices).filter(([, price]) => price !== undefined);
    const bar = { ...span, symbols: priced.map(([symbol]) => symbol), prices: priced.map(([, price]) => price) };
    return this.give({ kind: "bar", bar, isHistory });
  }

  /** Returns the events of the last bar. */
  async bars(rows, isHistory = false) {
    let last = [];
    for (const prices of rows) last = await this.bar(prices, isHistory);
    return last;
  }

  trade(message) {
    const trade = readTrade({ id: `fill ${++this.fills}`, time: this.timeMs, ...message });
    if (typeof trade === "string") throw new Error(trade);
    return this.give({ kind: "trades", trades: [trade] });
  }

  reconfigure(config) {
    return this.give({ kind: "configure", definition: settingsOf({ bar: "1d", ...config }).definition });
  }

  /** Goes on from the state as a store gives it back. */
  restart() {
    const saved = checkpointOf(this.engine.save());
    const stored = CHECKPOINT.decode(CHECKPOINT.encode(saved));
    const difference = firstDifference(saved, stored);
    if (difference) throw new Error(`A store does not keep ${difference}`);
    this.resume(stored.engine);
  }

  resume(state) {
    this.stepper = new Stepper(new Engine(state), this.fit);
  }

  /** The latest figure that matches. */
  risk(filter = {}) {
    return select(this.events, { type: "risk", ...filter }).at(-1);
  }
}

export function select(events, filter) {
  return events.filter((event) => Object.entries(filter).every(([key, value]) => event[key] === value));
}

/** Rows of prices from 100, with a common factor whose volatility clusters. */
export function randomPrices(symbols, bars, seed = 1, volatility = 0.01) {
  const random = new Random(seed);
  const prices = symbols.map(() => 100);
  let variance = 1;
  return Array.from({ length: bars }, () => {
    const row = Object.fromEntries(symbols.map((symbol, i) => [symbol, prices[i]]));
    const factor = random.normal();
    for (const i of prices.keys())
      prices[i] *= Math.exp(volatility * Math.sqrt(variance) * (0.6 * factor + 0.8 * random.normal()));
    variance = 0.05 + (0.1 * factor ** 2 + 0.85) * variance;
    return row;
  });
}

export function logReturns(rows, symbol) {
  return rows.slice(1).map((row, t) => Math.log(row[symbol] / rows[t][symbol]));
}

/** The empirical VaR and ES, by sorting. */
export function sortedTail(losses, probability) {
  const sorted = [...losses].sort((a, b) => b - a);
  const rank = sorted.length * probability;
  const whole = Math.floor(rank);
  const inTail = sorted.slice(0, whole).reduce((a, b) => a + b, (rank - whole) * sorted[whole]);
  return { var: sorted[whole - 1] + (rank - whole) * (sorted[whole] - sorted[whole - 1]), es: inTail / rank };
}
