import type { Calendar } from "../market/hours/calendar.js";
import type { Market } from "../market/market.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { remembered } from "../math/remembered.js";
import { type PastReturn, ReturnWindow, rescaleReturn, type WindowState } from "../models/return-window.js";
import { PairedMoves, type PairState } from "./across-markets/paired-moves.js";

export interface PastState {
  readonly moves: WindowState;
  readonly endsMs: number[];
}

/** That of the monitor's own hours, and those of the others. Release 0.1.0 kept one past over all hours. */
export interface HistoryState extends PastState {
  readonly otherMarkets?: readonly PastState[];
  readonly pairs?: readonly PairState[];
}

/** By symbol: log returns or price differences. */
type Moves = Map<string, number>;
type PastBar = [endMs: number, moves: Moves];

/** The past moves as they were, without any scaling: of each market on its own clock, and of each pair in step. */
export class MoveHistory {
  private readonly pasts: Map<Calendar, { readonly window: ReturnWindow; readonly endsMs: number[] }>;
  private readonly pairs: readonly PairedMoves[];

  /** @param length In bars of each market. */
  constructor(
    private readonly market: Market,
    length: number,
    state?: HistoryState,
  ) {
    const { calendars, isDaily } = market.grid;
    const asItIs = calendars.length === 1 && !state?.otherMarkets ? state : undefined;
    this.pasts = new Map(
      calendars.map((calendar) => [
        calendar,
        { window: new ReturnWindow(length, asItIs?.moves), endsMs: asItIs?.endsMs.slice(-length) ?? [] },
      ]),
    );
    this.pairs = calendars.flatMap((first, i) =>
      calendars.slice(i + 1).map((second) => new PairedMoves([first, second], market, state?.pairs ?? [])),
    );
    if (!state || asItIs) return;
    // A symbol may have changed its hours, so each move is dealt out anew.
    const newPairs = this.pairs.filter(({ isNew }) => isNew);
    for (const [endMs, moves] of barsOf(pastsOf(state))) {
      const byMarket = new Map<Calendar, Moves>();
      for (const [symbol, move] of moves) {
        const { calendar } = market.peek(symbol);
        if (isDaily || calendar.isOpenDuring(endMs - 1, endMs))
          remembered(byMarket, calendar, () => new Map()).set(symbol, move);
      }
      this.record(endMs, byMarket, newPairs);
    }
  }

  advance(endMs: number): void {
    const byMarket = new Map<Calendar, Moves>();
    for (const { symbol, calendar, move } of this.market.riskFactors)
      if (move !== undefined) remembered(byMarket, calendar, () => new Map()).set(symbol, move);
    this.record(endMs, byMarket, this.pairs);
  }

  /** Of the risk factors' markets, oldest first, as far back as all of those are kept. */
  bars(riskFactors: readonly RiskFactor[]): PastBar[] {
    const calendars = riskFactors.length > 0 ? riskFactors.map(({ calendar }) => calendar) : this.market.grid.calendars;
    const pasts = [...this.pasts].flatMap(([calendar, { window, endsMs }]) =>
      calendars.includes(calendar) ? [{ moves: window.state, endsMs }] : [],
    );
    const sinceMs = Math.max(
      ...pasts.map(({ moves, endsMs }) => (endsMs.length < moves.length ? -Infinity : endsMs[0])),
    );
    return barsOf(pasts, [...new Set(riskFactors.map(({ symbol }) => symbol))]).filter(([endMs]) => endMs >= sinceMs);
  }

  /** One risk factor's moves, oldest first, with the end of each one's bar. */
  of({ symbol, calendar }: RiskFactor): { moves: number[]; endsMs: number[] } {
    const past = this.pasts.get(calendar);
    if (!past) return { moves: [], endsMs: [] };
    const [{ values, observed }] = past.window.sample([symbol]);
    return { moves: [...values].filter((_, t) => observed[t]), endsMs: past.endsMs.filter((_, t) => observed[t]) };
  }

  /** @throws Error unless they are two of the grid's calendars. */
  pairOf(first: Calendar, second: Calendar): PairedMoves {
    const pair = this.pairs.find(({ calendars }) => calendars.includes(first) && calendars.includes(second));
    if (!pair || first === second) throw new Error("There is no such pair of markets");
    return pair;
  }

  save(): HistoryState {
    const [own, ...otherMarkets] = [...this.pasts.values()].map(({ window, endsMs }) => ({
      moves: window.state,
      endsMs,
    }));
    return otherMarkets.length > 0 ? { ...own, otherMarkets, pairs: this.pairs.map(({ state }) => state) } : own;
  }

  private record(endMs: number, byMarket: ReadonlyMap<Calendar, Moves>, pairs: readonly PairedMoves[]): void {
    for (const [calendar, { window, endsMs }] of this.pasts) {
      const moves = byMarket.get(calendar);
      if (!moves) continue;
      window.push(moves);
      if (endsMs.push(endMs) > window.filled) endsMs.shift();
    }
    for (const pair of pairs) pair.advance(endMs, byMarket);
  }
}

export function forgetMoves(symbol: string, state: HistoryState): void {
  for (const { moves } of pastsOf(state)) moves.columns.delete(symbol);
  for (const { rows, pending } of state.pairs ?? []) for (const held of [rows.columns, pending]) held.delete(symbol);
}

export function rescalePastMove(state: HistoryState, past: PastReturn, factor: number): void {
  for (const { moves } of pastsOf(state)) rescaleReturn(moves, past, factor, 0);
  for (const { rows, pending } of state.pairs ?? []) {
    const sum = pending.get(past.symbol) ?? 0;
    if (sum / past.move > 0.5) pending.set(past.symbol, sum + (factor - 1) * past.move);
    // A row may sum any number of bars.
    else rescaleReturn(rows, past, factor, past.laterMoves);
  }
}

function pastsOf(state: HistoryState): PastState[] {
  return [state, ...(state.otherMarkets ?? [])];
}

function barsOf(pasts: readonly PastState[], symbols?: readonly string[]): PastBar[] {
  const byTime = new Map<number, Moves>();
  for (const { moves, endsMs } of pasts) {
    for (const [t, own] of new ReturnWindow(moves.length, moves).bars(symbols).entries())
      byTime.set(endsMs[t], new Map([...(byTime.get(endsMs[t]) ?? []), ...own]));
  }
  return [...byTime].sort(([a], [b]) => a - b);
}
