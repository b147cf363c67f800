import type { Instrument } from "../instruments/contract.js";
import { europeanOption, givenGreeks, LINEAR, type Payoff } from "../instruments/payoff.js";
import { BarGrid } from "../market/hours/bar-grid.js";
import { Calendar, dayOf } from "../market/hours/calendar.js";
import { rulesOf, type Session } from "../market/hours/session.js";
import { moveKindOf } from "../market/move-kinds.js";
import { plainQuoting, type Quoting } from "../market/quoting.js";
import { DAY_MS } from "../market/time.js";
import { remembered } from "../math/remembered.js";
import { symbolsOf } from "../portfolio/book.js";
import type { Definition, OptionDefinition } from "./definition.js";

export interface MarketSetup {
  readonly grid: BarGrid;
  /** Every symbol whose price the definition needs or describes. */
  readonly quotings: ReadonlyMap<string, Quoting>;
  readonly instruments: ReadonlyMap<string, Instrument>;
}

/** The symbols whose prices move the given ones: options' underlyings in their place, and exchange rates besides. */
export function factorsOf({ instruments }: Pick<Definition, "instruments">, symbols: Iterable<string>): string[] {
  const bySymbol = new Map(instruments.map((instrument) => [instrument.symbol, instrument]));
  const factors = [...symbols].flatMap((symbol) => {
    const { option, exchangeRate } = bySymbol.get(symbol) ?? {};
    return [option?.underlying ?? symbol, ...(exchangeRate ? [exchangeRate.symbol] : [])];
  });
  return [...new Set(factors)].sort();
}

export function heldSymbols({ portfolios }: Pick<Definition, "portfolios">): string[] {
  return [...new Set(portfolios.flatMap(({ composition }) => symbolsOf(composition)))];
}

export function setUpMarket(definition: Definition): MarketSetup {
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
  for (const { symbol, session, differences, inverted, actions, option } of definition.instruments) {
    if (!option)
      quotings.set(symbol, {
        calendar: session ? calendarOf(session) : main,
        moveKind: moveKindOf({ differences, inverted }),
        actions,
      });
  }
  const instruments = definition.instruments.map(
    ({ symbol, option, multiplier, exchangeRate, margined }): [string, Instrument] => {
      const underlying = option?.underlying ?? symbol;
      const payoff = option ? payoffOf(option, quotings.get(underlying)?.calendar ?? main) : LINEAR;
      return [symbol, { symbol, underlying, payoff, multiplier, exchangeRate, margined }];
    },
  );
  return {
    grid: new BarGrid(definition.barMs, main, [...calendars.values()]),
    quotings,
    instruments: new Map(instruments),
  };
}

function payoffOf({ pricing, expiry }: OptionDefinition, calendar: Calendar): Payoff {
  const closeOn = (midnightMs: number): number =>
    calendar.periodsOn(dayOf(midnightMs))[0]?.dayCloseMs ?? calendar.lastCloseMs(midnightMs + DAY_MS);
  const expiryMs =
    expiry === undefined ? Number.POSITIVE_INFINITY : expiry.isDate ? closeOn(expiry.timeMs) : expiry.timeMs;
  return "strike" in pricing ? europeanOption(pricing, expiryMs) : givenGreeks(pricing, expiryMs);
}
