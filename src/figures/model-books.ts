import type { ModelDefinition } from "../definition/definition.js";
import { ReturnWindow, type WindowState } from "../models/return-window.js";
import type { ReturnRow } from "../models/sample.js";
import type { BookSeries } from "../risk/forecast.js";
import { METHODS } from "../risk/methods.js";
import { type BookWeights, bookReturns } from "./book-weights.js";

/** Turns the books into plain series, for a model that fits each of them. */
export class ModelBooks {
  readonly areRead: boolean;
  /** Their own returns, by name, where the method reads those. */
  readonly past: ReturnWindow | undefined;

  constructor({ method, methodSettings, window }: ModelDefinition, bars: number, state?: WindowState) {
    const reads = METHODS[method].readsBooks?.(methodSettings);
    this.areRead = reads !== undefined;
    // The count of bars lines it up with the symbols' window, which may be older.
    const start = state ?? { length: window, bars, columns: new Map() };
    this.past = reads === "past" ? new ReturnWindow(window, start) : undefined;
  }

  record(opening: BookWeights, returns: ReadonlyMap<string, number>): void {
    this.past?.push(bookReturns(opening, returns));
  }

  /** @param bars How many of the latest to give, if not all. */
  pastOf(name: string, bars: number = 0): ReturnRow | undefined {
    const series = this.past?.sample([name])[0];
    return series && { values: series.values.subarray(-bars), observed: series.observed.subarray(-bars) };
  }

  /** The books that hold any of the symbols. */
  series(books: BookWeights, symbols: readonly string[]): BookSeries[] {
    const assets = new Map(symbols.map((symbol, asset) => [symbol, asset]));
    return [...books].flatMap(([name, bySymbol]) => {
      const weights = [...bySymbol].flatMap(([symbol, amount]) => {
        const asset = assets.get(symbol);
        return asset === undefined ? [] : [{ asset, amount }];
      });
      return weights.length > 0 ? [{ name, weights, past: this.pastOf(name) }] : [];
    });
  }
}
