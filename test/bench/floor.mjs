import { settingsOf } from "../../dist/src/config/load.js";
import { Engine } from "../../dist/src/engine/engine.js";
import { runFit } from "../../dist/src/figures/refit.js";
import { judge } from "../../dist/src/figures/status.js";
import { Random } from "../../dist/src/math/sampling/random.js";
import { simulateReturns } from "./market.mjs";
import { timed } from "./measure.mjs";

export const WINDOW = 1000;
const POSITIONS = 50;
const MOST_BARS_AFTER_WINDOW = 200;

/** An engine with a full window of simulated prices and its first fit, which is fed one bar at a time. */
export class Floor {
  constructor(model, { assets = 500, books = 1000 } = {}) {
    this.symbols = Array.from({ length: assets }, (_, i) => `S${String(i).padStart(4, "0")}`);
    this.books = drawBooks(assets, books);
    const portfolios = this.books.map((positions, i) => [
      `book-${String(i).padStart(5, "0")}`,
      { positions: Object.fromEntries(positions.map(([asset, quantity]) => [this.symbols[asset], quantity])) },
    ]);
    const { definition } = settingsOf({
      bar: "1m",
      confidence: [0.99, 0.975],
      models: { main: { window: WINDOW, seasonality: false, bands: false, refitEvery: 10 * WINDOW, ...model } },
      portfolios: Object.fromEntries(portfolios),
    });
    this.engine = new Engine(definition);
    this.runner = this.engine.parts.models.official.main;
    this.prices = toPrices(simulateReturns(assets, WINDOW + MOST_BARS_AFTER_WINDOW));
    this.barsSeen = 0;
    while (!this.runner.progress.pending) this.advance();
    this.firstFitMs = timed(() => this.install(runFit(this.runner.progress.pending))).ms;
  }

  get latestPrices() {
    return Float64Array.from(this.prices[this.barsSeen - 1]);
  }

  /** Moves prices, contracts and filters, as the engine does on every bar. Only if asked does it publish and backtest. */
  advance({ publishes = false } = {}) {
    const { market } = this.engine.parts;
    const span = market.grid.spanFrom(market.state.span?.endMs ?? Date.UTC(2024, 0, 1));
    const bar = { ...span, symbols: this.symbols, prices: this.prices[this.barsSeen++] };
    this.engine.beginBar({ kind: "bar", bar, isHistory: !publishes }, 0).finish();
  }

  /** Every book's figure, by the call from which the engine makes its events and judges its limits. */
  figures() {
    const { models, books, definition } = this.engine.parts;
    return books.all.map((book) => {
      const { evidence, tails } = models.figure(models.official, book.holdings, definition.horizons[0], book);
      return { status: judge(evidence, definition.confidences[0]).status, tails };
    });
  }

  install(outcome) {
    if (outcome.failure || outcome.faults.length > 0) throw new Error(outcome.failure ?? outcome.faults[0]);
    this.engine.parts.models.install(this.runner.id, outcome);
  }
}

/** Each book's assets in order, with their quantities. A third of the positions are short. */
export function drawBooks(assets, count) {
  const random = new Random(2);
  return Array.from({ length: count }, () => {
    const held = new Set();
    while (held.size < POSITIONS) held.add(random.index(assets));
    const quantity = () => (1 + random.index(1000)) * (random.uniform() < 1 / 3 ? -1 : 1);
    return [...held].sort((a, b) => a - b).map((asset) => [asset, quantity()]);
  });
}

export function toPrices(returns) {
  const rows = [returns.map(() => 100)];
  for (let t = 0; t < returns[0].length; t++) rows.push(rows[t].map((price, i) => price * Math.exp(returns[i][t])));
  return rows;
}
