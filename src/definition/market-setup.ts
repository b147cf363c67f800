import { Catalogue } from "../instruments/catalogue.js";
import { BarGrid } from "../market/hours/bar-grid.js";
import { Calendar } from "../market/hours/calendar.js";
import { rulesOf, type Session } from "../market/hours/session.js";
import { plainQuoting, type Quoting } from "../market/quoting.js";
import { remembered } from "../math/remembered.js";
import { symbolsOf } from "../portfolio/book.js";
import type { Definition } from "./definition.js";

export interface MarketSetup {
  readonly grid: BarGrid;
  /** Every symbol whose price the definition needs or describes. */
  readonly quotings: ReadonlyMap<string, Quoting>;
  readonly instruments: Catalogue;
}

/** The symbols of the risk factors that move the given instruments, exchange rates included. */
export function factorsOf(definition: Pick<Definition, "instruments">, symbols: Iterable<string>): string[] {
  const catalogue = new Catalogue(definition);
  return [...new Set([...symbols].flatMap((symbol) => catalogue.factorsOf(symbol)))].sort();
}

export function heldSymbols({ portfolios }: Pick<Definition, "portfolios">): string[] {
  return [...new Set(portfolios.flatMap(({ composition }) => symbolsOf(composition)))];
}

/** The monitor's own, and each instrument's. */
export function sessionsOf({ session, instruments }: Definition): Session[] {
  return [session, ...instruments.flatMap((instrument) => instrument.session ?? [])];
}

export function isRoundTheClock(definition: Definition): boolean {
  return sessionsOf(definition).every(({ base }) => base === "24/7");
}

export function setUpMarket(definition: Definition): MarketSetup {
  const instruments = new Catalogue(definition);
  const calendars = new Map<string, Calendar>();
  const calendarOf = (session: Session): Calendar => {
    const rules = rulesOf(session);
    return remembered(calendars, rules.id, () => new Calendar(rules));
  };
  const main = calendarOf(definition.session);
  const named = [
    ...heldSymbols(definition),
    ...definition.instruments.map(({ symbol }) => symbol),
    ...definition.models.flatMap(({ universe }) => universe ?? []),
    ...definition.stress.flatMap(({ shocks }) => shocks.map(([symbol]) => symbol)),
  ];
  const quotings = new Map(factorsOf(definition, named).map((symbol) => [symbol, plainQuoting(main)]));
  for (const { symbol, session, actions } of definition.instruments) {
    if (!quotings.has(symbol)) continue;
    const calendar = session ? calendarOf(session) : main;
    quotings.set(symbol, { calendar, moveKind: instruments.moveKindOf(symbol), actions });
  }
  return { grid: new BarGrid(definition.barMs, main, [...calendars.values()]), quotings, instruments };
}
