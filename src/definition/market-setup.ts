import { Catalogue } from "../instruments/catalogue.js";
import { BarGrid } from "../market/hours/bar-grid.js";
import { Calendar } from "../market/hours/calendar.js";
import { rulesOf, type Session } from "../market/hours/session.js";
import { moveKindOf } from "../market/move-kinds.js";
import type { Quoting } from "../market/quoting.js";
import { MAX_FOLLOWED_AHEAD } from "../market/unfollowed.js";
import { remembered } from "../math/remembered.js";
import { symbolsOf } from "../portfolio/book.js";
import type { Definition } from "./definition.js";

export interface MarketSetup {
  readonly grid: BarGrid;
  /** Every symbol whose price the definition needs or describes. */
  readonly quotings: ReadonlyMap<string, Quoting>;
  readonly instruments: Catalogue;
}

const catalogues = new WeakMap<Definition["instruments"], Catalogue>();
const setups = new WeakMap<Definition, MarketSetup>();

/** Made once, as a config may describe a whole exchange. */
export function catalogueOf(definition: Pick<Definition, "instruments">): Catalogue {
  return remembered(catalogues, definition.instruments, () => new Catalogue(definition));
}

/** The symbols of the risk factors that move the given instruments, exchange rates included. */
export function factorsOf(definition: Pick<Definition, "instruments">, symbols: Iterable<string>): string[] {
  const catalogue = catalogueOf(definition);
  return [...new Set([...symbols].flatMap((symbol) => catalogue.factorsOf(symbol)))].sort();
}

export function heldSymbols({ portfolios }: Pick<Definition, "portfolios">): string[] {
  return [...new Set(portfolios.flatMap(({ composition }) => symbolsOf(composition)))];
}

/** The monitor's own, and each instrument's. */
export function sessionsOf({ session, instruments }: Definition): Session[] {
  const sessions = new Set([session]);
  for (const instrument of instruments) sessions.add(instrument.session ?? session);
  return [...sessions];
}

export function isRoundTheClock(definition: Definition): boolean {
  return sessionsOf(definition).every(({ base }) => base === "24/7");
}

/** The same object for the same definition. */
export function setUpMarket(definition: Definition): MarketSetup {
  return remembered(setups, definition, () => newSetup(definition));
}

function newSetup(definition: Definition): MarketSetup {
  const instruments = catalogueOf(definition);
  const calendars = new Map<string, Calendar>();
  const bySession = new Map<Session, Calendar>();
  const calendarOf = (session: Session): Calendar =>
    remembered(bySession, session, () => {
      const rules = rulesOf(session);
      return remembered(calendars, rules.id, () => new Calendar(rules));
    });
  const main = calendarOf(definition.session);
  const used = factorsOf(definition, [
    ...heldSymbols(definition),
    ...definition.models.flatMap(({ universe }) => universe ?? []),
    ...definition.stress.flatMap(({ shocks }) => shocks.map(([symbol]) => symbol)),
  ]);
  const named = new Set<string>();
  for (const { symbol } of definition.instruments)
    for (const factor of instruments.factorsOf(symbol)) named.add(factor);
  for (const symbol of used) named.add(symbol);
  const inUse = named.size > MAX_FOLLOWED_AHEAD ? new Set(used) : undefined;
  const quotings = new Map<string, Quoting>();
  for (const symbol of [...named].sort()) {
    const instrument = instruments.definitionOf(symbol);
    quotings.set(symbol, {
      calendar: instrument.session ? calendarOf(instrument.session) : main,
      moveKind: moveKindOf(instrument),
      actions: instrument.actions,
      isSpare: inUse && !inUse.has(symbol),
    });
  }
  return { grid: new BarGrid(definition.barMs, main, [...calendars.values()]), quotings, instruments };
}
