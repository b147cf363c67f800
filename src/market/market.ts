import { remembered } from "../math/remembered.js";
import type { Bar } from "./bars/bar.js";
import type { Derivation, Sourcing } from "./derivation.js";
import type { DoubtedJump } from "./doubted-jump.js";
import type { BarGrid, Span } from "./hours/bar-grid.js";
import { plainQuoting } from "./quoting.js";
import { RiskFactor, type RiskFactorState } from "./risk-factor.js";
import type { Rejection } from "./ticks.js";
import { formatTime } from "./time.js";
import { catchUp, forgetOldPrices, MAX_FOLLOWED_AHEAD } from "./unfollowed.js";

export interface MarketState {
  span: Span | undefined;
  readonly riskFactors: Map<string, RiskFactorState>;
  /** The last price of each symbol that is not followed, in case it is traded. */
  readonly others: Map<string, number>;
  /** The bar that had each of those prices. */
  othersSeen?: Map<string, Span>;
  /** In order of time. Absent while there are none. */
  jumps?: readonly DoubtedJump[];
}

/** The time that a bar brought. */
export interface BarAdvance {
  readonly span: Span;
  /** Every bar since the last that had a price, this one included; undefined at the start and after a long gap. */
  readonly spans: readonly Span[] | undefined;
}

/** The prices of the symbols that the monitor follows. */
export class Market {
  /** Whether any price of the last bar follows a missed close. */
  hasMissedClose = false;
  /** The quotes of the last bar that gave a derived factor no level. */
  refused: Rejection[] = [];
  private readonly bySymbol = new Map<string, RiskFactor>();
  private readonly derived = new Map<RiskFactor, { derivation: Derivation; inputs: readonly RiskFactor[] }>();
  /** Kept for one bar, as a what-if asks many times and the count may run over thousands of bars. */
  private readonly quietMsBySymbol = new Map<string, number>();

  constructor(
    readonly grid: BarGrid,
    private readonly quotings: ReadonlyMap<string, Sourcing>,
    readonly state: MarketState = { span: undefined, riskFactors: new Map(), others: new Map() },
  ) {
    for (const symbol of state.riskFactors.keys()) this.follow(symbol);
    for (const [symbol, { isSpare }] of quotings) if (!isSpare) this.follow(symbol);
  }

  get riskFactors(): Iterable<RiskFactor> {
    return this.bySymbol.values();
  }

  /** The derived factors to which the latest quotes gave no level. */
  get refusingFactors(): RiskFactor[] {
    return [...this.derived.keys()].filter(({ state }) => state.refusal !== undefined);
  }

  /** The symbol's risk factor if it is followed, or else one that no bar will update, at the last price seen. */
  peek(symbol: string): RiskFactor {
    const followed = this.bySymbol.get(symbol);
    if (followed) return followed;
    const quoting = this.quotings.get(symbol) ?? plainQuoting(this.grid.main);
    const saved = this.state.riskFactors.get(symbol);
    const riskFactor = new RiskFactor(symbol, quoting, saved);
    const seen = this.state.others.get(symbol);
    if (seen !== undefined && quoting.moveKind.admits(seen)) {
      riskFactor.state.price = riskFactor.moveKind.fromQuote(seen);
      riskFactor.state.quietMs = remembered(this.quietMsBySymbol, symbol, () => this.quietMsOf(riskFactor));
    }
    if (!saved && quoting.isSpare !== undefined) catchUp(riskFactor, quoting, this.grid, this.state);
    this.deriveIfUnread(riskFactor);
    return riskFactor;
  }

  follow(symbol: string): RiskFactor {
    const riskFactor = this.peek(symbol);
    this.bySymbol.set(symbol, riskFactor);
    this.state.riskFactors.set(symbol, riskFactor.state);
    this.state.others.delete(symbol);
    this.state.othersSeen?.delete(symbol);
    const derivation = this.quotings.get(symbol)?.derivation;
    if (derivation && !this.derived.has(riskFactor))
      this.derived.set(riskFactor, { derivation, inputs: derivation.inputs.map((input) => this.follow(input)) });
    return riskFactor;
  }

  isDerived(symbol: string): boolean {
    return this.quotings.get(symbol)?.derivation !== undefined;
  }

  /** Nobody listened for these symbols, each from its own time. What an input has missed, so has the level that it gives. */
  miss(since: Iterable<readonly [symbol: string, fromMs: number]>, untilMs: number): void {
    const missed = new Map(since);
    for (const [{ symbol }, { inputs }] of this.derived) {
      const timesMs = inputs.flatMap((input) => missed.get(input.symbol) ?? []);
      if (timesMs.length > 0) missed.set(symbol, Math.min(...timesMs));
    }
    for (const [symbol, fromMs] of missed) this.peek(symbol).miss(this.grid, fromMs, untilMs);
  }

  /** A bar with no price for any followed symbol is a holiday or an outage, and changes nothing. */
  advance({ symbols, prices, ...span }: Bar, isLive: boolean = false): BarAdvance | undefined {
    const { state, grid } = this;
    const quoted = new Map<string, number>();
    this.refused = [];
    state.othersSeen ??= new Map();
    this.quietMsBySymbol.clear();
    const known = state.others.size;
    for (let i = 0; i < symbols.length; i++) {
      const symbol = symbols[i];
      if (this.bySymbol.size < MAX_FOLLOWED_AHEAD && this.quotings.get(symbol)?.isSpare && !this.bySymbol.has(symbol))
        this.follow(symbol);
      const isFollowed = this.bySymbol.has(symbol);
      (isFollowed ? quoted : state.others).set(symbol, prices[i]);
      if (!isFollowed) state.othersSeen.set(symbol, span);
    }
    if (state.others.size > known) forgetOldPrices(state, span);
    if (quoted.size === 0) return undefined;
    const spans = state.span && grid.spansSince(state.span, span);
    this.hasMissedClose = false;
    for (const riskFactor of this.riskFactors) {
      if (this.derived.size > 0 && this.derived.has(riskFactor)) continue;
      if (state.span && state.span.day !== span.day) riskFactor.endDay(grid, state.span, spans, span.day, isLive);
      riskFactor.advance(grid, span, spans, quoted.get(riskFactor.symbol));
      this.hasMissedClose ||= riskFactor.followsMissedClose;
    }
    this.derive({ span, spans });
    state.span = span;
    return { span, spans };
  }

  private derive({ span, spans }: BarAdvance): void {
    for (const [riskFactor, { derivation, inputs }] of this.derived) {
      const reading = derivation.read(inputs, span);
      if (reading !== undefined) riskFactor.state.refusal = typeof reading === "string" ? reading : undefined;
      if (typeof reading === "string") this.refused.push(rejectionOf(inputs[0], span, reading));
      if (typeof reading === "object") riskFactor.mirror(reading);
      else riskFactor.advance(this.grid, span, spans, typeof reading === "number" ? reading : undefined);
      // What an input has missed, so has the level that it gives.
      riskFactor.followsMissedClose = riskFactor.isPriced && inputs.some((input) => input.followsMissedClose);
    }
  }

  private deriveIfUnread({ symbol, state }: RiskFactor): void {
    const derivation = this.quotings.get(symbol)?.derivation;
    const { span } = this.state;
    if (!derivation?.readAgain || !span || state.price !== undefined || state.refusal !== undefined) return;
    const reading = derivation.readAgain(
      derivation.inputs.map((input) => this.peek(input)),
      span,
    );
    if (typeof reading === "string") state.refusal = reading;
    if (typeof reading === "number")
      Object.assign(state, { price: reading, isAnchored: true, quietBars: 0, quietMs: 0 });
  }

  /** The open time since the last price of a symbol that is not followed. */
  private quietMsOf({ symbol, calendar }: RiskFactor): number {
    const { span, othersSeen } = this.state;
    const seen = othersSeen?.get(symbol);
    if (!span || !seen || seen.endMs >= span.endMs) return 0;
    if (this.grid.isDaily) return (span.day - seen.day) * this.grid.barMs;
    const open = this.grid
      .spansSince(seen, span)
      ?.filter(({ startMs, endMs }) => calendar.isOpenDuring(startMs, endMs));
    return open?.reduce((total, { startMs, endMs }) => total + endMs - startMs, 0) ?? Number.MAX_SAFE_INTEGER;
  }
}

function rejectionOf({ symbol, state }: RiskFactor, { endMs }: Span, cause: string): Rejection {
  const raw = JSON.stringify({ symbol, time: formatTime(endMs), price: state.price });
  return { reason: "bad_price", raw, symbol, cause };
}
