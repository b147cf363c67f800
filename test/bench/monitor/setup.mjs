import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../dist/src/math/sampling/random.js";
import { drawBooks, toPrices, WINDOW } from "../floor.mjs";
import { simulateReturns } from "../market.mjs";

export const BAR_MS = 1000;
export const PROBE = "probe";
const START_MS = Date.UTC(2025, 4, 12, 13, 30);
const HISTORY_BARS = WINDOW + 1;

/**
 * A floor's config and history, and its prices from then on. Every book has a VaR limit. One more book, of a symbol
 * that hops about 100, is in and out of a limit on alternate bars, so that each bar has an alert to time.
 */
export class Setup {
  constructor({ method, assets, books, bars }) {
    this.method = method;
    this.assets = Array.from({ length: assets }, (_, i) => `S${String(i).padStart(4, "0")}`);
    this.symbols = [...this.assets, PROBE];
    this.books = drawBooks(assets, books).map((positions, i) => [
      `book-${i}`,
      { positions: Object.fromEntries(positions.map(([asset, quantity]) => [this.assets[asset], quantity])) },
    ]);
    const random = new Random(3);
    const hop = (bar) => 100 + (-1) ** (bar + HISTORY_BARS) * (0.01 + 0.1 * Math.abs(random.normal()));
    this.rows = toPrices(simulateReturns(assets, HISTORY_BARS + bars + 1)).map((row, bar) =>
      [...row, hop(bar)].map((price) => Number(price.toPrecision(7))),
    );
  }

  /** Bars count from the first after the history. */
  startOf(bar) {
    return START_MS + bar * BAR_MS;
  }

  pricesOf(bar) {
    return this.rows[HISTORY_BARS + bar];
  }

  /** A message with a tick for every symbol, at a share of the way through the bar. Prices move with the first. */
  ticks(bar, share) {
    const [prices, time] = [this.pricesOf(bar), new Date(this.startOf(bar + share)).toISOString()];
    return JSON.stringify(this.symbols.map((symbol, i) => ({ symbol, price: prices[i], time })));
  }

  get config() {
    return {
      bar: "1s",
      lateness: "0s",
      confidence: [0.99, 0.975],
      models: { main: { method: this.method, window: WINDOW, refitEvery: 50 } },
      portfolios: Object.fromEntries([...this.books, [PROBE, { positions: { [PROBE]: 1 } }]]),
      limits: [
        ...this.books.map(([portfolio]) => ({ portfolio, measure: "var", max: 1e6 })),
        { id: PROBE, portfolio: PROBE, measure: "gross", max: 100, hysteresis: 0 },
      ],
    };
  }

  /** Returns the path of the config. */
  write(folder, feedUrl, webhookUrl) {
    const lines = Array.from({ length: HISTORY_BARS }, (_, i) => i - HISTORY_BARS).map((bar) => [
      new Date(this.startOf(bar)).toISOString(),
      ...this.pricesOf(bar),
    ]);
    writeFileSync(join(folder, "history.csv"), [["time", ...this.symbols], ...lines, ""].join("\n"));
    const wiring = {
      history: "history.csv",
      state: "state",
      sources: [{ type: "websocket", url: feedUrl, pingEvery: "10m" }],
      sinks: [
        { type: "file", path: "events.jsonl" },
        { type: "webhook", url: webhookUrl, secret: `whsec_${Buffer.alloc(32).toString("base64")}` },
      ],
      server: { port: 0 },
    };
    const path = join(folder, "tailwatch.yaml");
    writeFileSync(path, JSON.stringify({ ...this.config, ...wiring }));
    return path;
  }
}
