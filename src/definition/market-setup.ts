import { Catalogue } from "../instruments/catalogue.js";
import type { Sourcing } from "../market/derivation.js";
import { BarGrid } from "../market/hours/bar-grid.js";
import { Calendar, dayOf } from "../market/hours/calendar.js";
import { coverageWarnings } from "../market/hours/coverage.js";
import { rulesOf, type Session } from "../market/hours/session.js";
import { MAX_FOLLOWED_AHEAD } from "../market/unfollowed.js";
import { remembered } from "../math/remembered.js";
import { symbolsOf } from "../portfolio/book.js";
import type { Definition } from "./definition.js";

export interface MarketSetup {
  readonly grid: BarGrid;
  /** Every symbol whose price the definition needs or describes. */
  readonly quotings: ReadonlyMap<string, Sourcing>;
  readonly instruments: Catalogue;
}

const catalogues = new WeakMap<Definition["instruments"], Catalogue>();
const setups = new WeakMap<Definition, MarketSetup>();

/** Made once, as a config may describe a whole exchange. */
export function catalogueOf(definition: Pick<Definition, "instruments" | "curves">): Catalogue {
  return remembered(catalogues, definition.instruments, () => new Catalogue(definition));
}

/** The symbols of the risk factors that models need for the given instruments, exchange rates included. */
export function factorsOf(definition: Pick<Definition, "instruments" | "curves">, symbols: Iterable<string>): string[] {
  const catalogue = catalogueOf(definition);
  return [...new Set([...symbols].flatMap((symbol) => catalogue.factorsOf(symbol)))].sort();
}

/** The symbols that feeds must quote for the given instruments. */
export function quotesOf(definition: Pick<Definition, "instruments" | "curves">, symbols: Iterable<string>): string[] {
  const catalogue = catalogueOf(definition);
  return [...new Set([...symbols].flatMap((symbol) => catalogue.quotesOf(symbol)))].sort();
}

/** Every symbol whose quotes the definition needs or describes. */
export function quotedSymbols(definition: Definition): string[] {
  return [...setUpMarket(definition).quotings].flatMap(([symbol, { derivation }]) => (derivation ? [] : [symbol]));
}

/** The symbols that serve some instrument as an exchange rate. */
export function currenciesOf(definition: Pick<Definition, "instruments" | "curves">): Set<string> {
  const catalogue = catalogueOf(definition);
  return new Set(
    definition.instruments.flatMap(({ symbol, exchangeRate }) => {
      const { factors, roles } = catalogue.productOf(symbol);
      return [
        ...factors.filter((_, i) => roles?.[i].kind === "currency"),
        ...(exchangeRate ? [exchangeRate.symbol] : []),
      ];
    }),
  );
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

/** Of the calendars whose holidays are not known at the time, or soon after it. */
export function calendarWarnings(definition: Definition, timeMs: number): string[] {
  return [...coverageWarnings(setUpMarket(definition).grid.calendars, dayOf(timeMs)).values()];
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
  const used = new Set<string>();
  const named = new Set<string>();
  const include = (set: Set<string>, symbol: string): void => {
    for (const factor of [...instruments.factorsOf(symbol), ...instruments.pricingFactorsOf(symbol)]) {
      if (set.has(factor)) continue;
      set.add(factor);
      for (const input of instruments.inputsOf(factor) ?? []) set.add(input);
    }
  };
  for (const symbol of [
    ...heldSymbols(definition),
    ...definition.models.flatMap(({ universe }) => universe ?? []),
    ...definition.stress.flatMap(({ shocks }) => shocks.map(([shocked]) => shocked)),
  ])
    include(used, symbol);
  for (const { symbol } of definition.instruments) include(named, symbol);
  for (const symbol of used) named.add(symbol);
  const inUse = named.size > MAX_FOLLOWED_AHEAD ? used : undefined;
  const quotings = new Map<string, Sourcing>();
  for (const symbol of [...named].sort()) {
    const { session, ...quoting } = instruments.factorOf(symbol);
    quotings.set(symbol, {
      ...quoting,
      calendar: session ? calendarOf(session) : main,
      isSpare: inUse && !inUse.has(symbol),
    });
  }
  return { grid: new BarGrid(definition.barMs, main, [...calendars.values()]), quotings, instruments };
}
