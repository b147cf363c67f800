import type { Bar } from "./bars/bar.js";
import type { BarGrid, Span } from "./hours/bar-grid.js";
import { Listing, type ListingState } from "./listing.js";
import { plainQuoting, type Quoting } from "./quoting.js";

export interface MarketState {
  span: Span | undefined;
  readonly listings: Map<string, ListingState>;
  /** The last price of each symbol that is not followed, in case it is traded. */
  readonly others: Map<string, number>;
}

/** The time that a bar brought. */
export interface Passage {
  readonly span: Span;
  /** Every bar since the last that had a price, this one included; undefined at the start and after a long gap. */
  readonly spans: readonly Span[] | undefined;
}

/** The prices of the symbols that the monitor follows. */
export class Market {
  private readonly bySymbol = new Map<string, Listing>();

  constructor(
    readonly grid: BarGrid,
    private readonly quotings: ReadonlyMap<string, Quoting>,
    readonly state: MarketState = { span: undefined, listings: new Map(), others: new Map() },
  ) {
    for (const symbol of [...state.listings.keys(), ...quotings.keys()]) this.follow(symbol);
  }

  get listings(): Iterable<Listing> {
    return this.bySymbol.values();
  }

  /** The symbol's listing if it is followed, or else one that no bar will update, at the last price seen. */
  peek(symbol: string): Listing {
    const followed = this.bySymbol.get(symbol);
    if (followed) return followed;
    const listing = new Listing(
      symbol,
      this.quotings.get(symbol) ?? plainQuoting(this.grid.main),
      this.state.listings.get(symbol),
    );
    const seen = this.state.others.get(symbol);
    if (seen !== undefined) listing.state.price = listing.fromQuote(seen);
    return listing;
  }

  follow(symbol: string): Listing {
    const listing = this.peek(symbol);
    this.bySymbol.set(symbol, listing);
    this.state.listings.set(symbol, listing.state);
    this.state.others.delete(symbol);
    return listing;
  }

  /** A bar with no price for any followed symbol is a holiday or an outage, and changes nothing. */
  advance({ symbols, prices, ...span }: Bar): Passage | undefined {
    const { state, grid } = this;
    const quoted = new Map<string, number>();
    for (const [i, symbol] of symbols.entries())
      (this.bySymbol.has(symbol) ? quoted : state.others).set(symbol, prices[i]);
    if (quoted.size === 0) return undefined;
    const spans = state.span && grid.spansSince(state.span, span);
    for (const listing of this.listings) listing.advance(grid, span, spans, quoted.get(listing.symbol));
    state.span = span;
    return { span, spans };
  }
}
