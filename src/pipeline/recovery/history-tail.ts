import type { Definition, Horizon } from "../../definition/definition.js";
import { heldSymbols, quotesOf, setUpMarket } from "../../definition/market-setup.js";
import type { BarInput } from "../../engine/inputs.js";
import type { Bar } from "../../market/bars/bar.js";
import type { BarGrid } from "../../market/hours/bar-grid.js";
import type { Calendar } from "../../market/hours/calendar.js";
import { barsOn, TYPICAL_DAYS } from "../../market/hours/trading-days.js";

/** Some forecasts end on a bar without a price and are not scored, and a window that is one short may have no light. */
const FORECASTS_PER_OUTCOME = 1.2;

/** One of the grid's calendars. Each counts its own bars, so that a book in other hours costs no book its outcomes. */
interface Clock {
  readonly symbols: ReadonlySet<string>;
  /** For each horizon, how many of its bars fill the backtest's window. */
  readonly reaches: readonly number[];
  heldBars: number;
}

export const asHistory = (bar: Bar): BarInput => ({ kind: "bar", bar, isHistory: true });

/**
 * Turns a history's bars into inputs. Only its last bars are backtested, and nobody knows which those are until it ends,
 * so each bar is held back until enough have followed it.
 */
export class HistoryTail {
  private readonly clocks: readonly Clock[];
  private readonly held: { readonly bar: Bar; readonly clocks: readonly Clock[] }[] = [];

  constructor(private readonly definition: Definition) {
    this.clocks = definition.backtestsHistory ? clocksOf(definition) : [];
  }

  /** The bars that are now known to lie before the backtest. */
  *add(bar: Bar): Generator<BarInput> {
    const clocks = this.clocks.filter(({ symbols }) => bar.symbols.some((symbol) => symbols.has(symbol)));
    for (const clock of clocks) clock.heldBars++;
    this.held.push({ bar, clocks });
    const isBeyondReach = ({ heldBars, reaches }: Clock): boolean => reaches.every((reach) => heldBars - 1 > reach);
    while (this.held[0]?.clocks.every(isBeyondReach)) yield asHistory(this.takeOldest());
  }

  /** The rest, once the history has ended. */
  *end(): Generator<BarInput> {
    const lastDay = this.held.at(-1)?.bar.day;
    while (lastDay !== undefined && this.held.length > 0) {
      const bar = this.takeOldest();
      const horizons = this.clocks.map(({ heldBars, reaches }) =>
        this.definition.horizons.flatMap(({ label }, i) => (heldBars <= reaches[i] ? [label] : [])),
      );
      yield { ...asHistory(bar), backtest: { horizons, lastDay } };
    }
  }

  private takeOldest(): Bar {
    const [{ bar, clocks }] = this.held.splice(0, 1);
    for (const clock of clocks) clock.heldBars--;
    return bar;
  }
}

/** For a history that is all at hand. */
export function historyInputs(definition: Definition, bars: readonly Bar[]): BarInput[] {
  const tail = new HistoryTail(definition);
  return [...bars.flatMap((bar) => [...tail.add(bar)]), ...tail.end()];
}

function clocksOf(definition: Definition): Clock[] {
  const { grid, quotings } = setUpMarket(definition);
  const held = quotesOf(definition, heldSymbols(definition));
  const forecasts = Math.ceil(FORECASTS_PER_OUTCOME * definition.backtest.window);
  return grid.calendars.map((calendar) => ({
    symbols: new Set(held.filter((symbol) => quotings.get(symbol)?.calendar === calendar)),
    reaches: definition.horizons.map((horizon) => forecasts * barsOf(horizon, calendar, grid)),
    heldBars: 0,
  }));
}

function barsOf({ bars, days }: Horizon, calendar: Calendar, { barMs }: BarGrid): number {
  if (bars !== "close" && days === undefined) return bars;
  return (days ?? 1) * Math.max(...TYPICAL_DAYS.map((day) => barsOn(day, [calendar], barMs)));
}
