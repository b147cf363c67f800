import type { Calendar } from "../market/hours/calendar.js";
import { remembered } from "../math/remembered.js";
import { type Contracts, type Positions, type SavedHoldings, savedHoldings } from "./contracts.js";
import { combine, type Holdings, scaled } from "./holdings.js";

export const OPTIMISED_BOOKS = ["min-variance", "min-var"] as const;

/** What a book holds of its own: units, or shares of a constant capital that are restored on every bar. */
export type Composition =
  | { readonly kind: "units"; readonly positions: Positions }
  | { readonly kind: "weights"; readonly capital: number; readonly weights: Positions }
  | { readonly kind: (typeof OPTIMISED_BOOKS)[number]; readonly capital: number; readonly symbols: readonly string[] };

export interface BookDefinition {
  readonly name: string;
  readonly parent: string | undefined;
  readonly composition: Composition;
}

export interface BookState {
  readonly composition: string;
  readonly own: SavedHoldings;
  readonly tradingGains: ReadonlyMap<string, number>;
  readonly isDayUnknown?: boolean;
  readonly isBalanced: boolean;
  readonly missedFills?: MissedFills;
  readonly waitingCorrections?: readonly string[];
}

/** Sources of the book's fills had gaps, and nothing has confirmed its positions since. */
export interface MissedFills {
  readonly sources: readonly string[];
  /** A snapshot from this time on confirms them. */
  readonly resumedMs: number;
  /** Such a snapshot has come, and waits for its bar. */
  readonly isAnswered?: boolean;
}

export function symbolsOf(composition: Composition): readonly string[] {
  if (composition.kind === "units") return composition.positions.map(([symbol]) => symbol);
  return composition.kind === "weights" ? composition.weights.map(([symbol]) => symbol) : composition.symbols;
}

/** A node of the hierarchy. Its holdings are its own and those of all books below it. */
export class Book {
  readonly name: string;
  readonly composition: Composition;
  parent: Book | undefined;
  readonly children: Book[] = [];
  /** Whether its rule has set its holdings, which takes a price. Never so for a book of units. */
  isBalanced: boolean;
  missedFills: MissedFills | undefined;
  /** The ids of those that cannot be booked until their trades come. Each shows that the book lacks a trade. */
  readonly waitingCorrections: Set<string>;
  private readonly compositionText: string;
  private ownHoldings: Holdings = [];
  private total: Holdings | undefined;
  /** For each symbol, what today's profit differs by from that of having held the present quantity all day. */
  private readonly tradingGains: Map<string, number>;
  /** Some part of today's profit could not be worked out. */
  private isDayUnknown: boolean;

  constructor({ name, composition }: BookDefinition, contracts: Contracts, state?: BookState) {
    this.name = name;
    this.composition = composition;
    this.tradingGains = new Map(state?.tradingGains);
    this.isDayUnknown = state?.isDayUnknown ?? false;
    this.isBalanced = state?.isBalanced ?? false;
    this.missedFills = composition.kind === "units" ? state?.missedFills : undefined;
    this.waitingCorrections = new Set(state?.waitingCorrections);
    this.compositionText = JSON.stringify(composition);
    if (state) this.ownHoldings = contracts.restore(state.own);
    if (state?.composition !== this.compositionText) this.restate(contracts);
  }

  get own(): Holdings {
    return this.ownHoldings;
  }

  get holdings(): Holdings {
    this.total ??=
      this.children.length === 0
        ? this.ownHoldings
        : combine(this.ownHoldings, ...this.children.map((child) => child.holdings));
    return this.total;
  }

  /** This book, then each one above it. */
  get lineage(): Book[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  /** Goes back to what the config says. A book with a rule holds one unit of each symbol until it is first balanced. */
  restate(contracts: Contracts): void {
    const { composition } = this;
    this.isBalanced = false;
    this.waitingCorrections.clear();
    this.replace(
      contracts.hold(
        composition.kind === "units" ? composition.positions : symbolsOf(composition).map((symbol) => [symbol, 1]),
      ),
    );
  }

  /** Moves to new holdings at the latest prices, which makes no profit. */
  replace(holdings: Holdings): void {
    for (const { contract, quantity } of [...holdings, ...scaled(this.ownHoldings, -1)])
      this.credit(contract.symbol, -quantity * contract.dayGain);
    this.ownHoldings = holdings;
    for (const book of this.lineage) book.total = undefined;
  }

  credit(symbol: string, gain: number | undefined): void {
    if (gain === undefined) this.forgetDay();
    else if (gain !== 0) this.tradingGains.set(symbol, (this.tradingGains.get(symbol) ?? 0) + gain);
  }

  forgetDay(): void {
    this.isDayUnknown = true;
  }

  startDay(): void {
    this.tradingGains.clear();
    this.isDayUnknown = false;
  }

  /** Visits the parts of the day's actual profit, fills included. A symbol may be visited more than once. */
  forEachDayGain(visit: (symbol: string, gain: number) => void): void {
    for (const { contract, quantity } of this.ownHoldings) visit(contract.symbol, quantity * contract.dayGain);
    for (const [symbol, gain] of this.tradingGains) visit(symbol, gain);
    for (const child of this.children) child.forEachDayGain(visit);
  }

  get isDayKnown(): boolean {
    return !this.isDayUnknown && !this.missedFills?.isAnswered && this.children.every(({ isDayKnown }) => isDayKnown);
  }

  get dayPnl(): number | undefined {
    if (!this.isDayKnown) return undefined;
    let total = 0;
    this.forEachDayGain((_, gain) => {
      total += gain;
    });
    return total;
  }

  /**
   * Why this book, or one below it, may have missed fills, in words that follow "unconfirmed".
   * @param isPreviewed Whether the figure in question counts the trades that no bar has taken.
   */
  unconfirmedBy(isPreviewed: boolean): string | undefined {
    const { missedFills } = this;
    if (missedFills && !(isPreviewed && missedFills.isAnswered)) return `since a gap in ${missedFills.sources[0]}`;
    for (const id of this.waitingCorrections) return `until the trade comes that ${id} corrects`;
    for (const child of this.children) {
      const cause = child.unconfirmedBy(isPreviewed);
      if (cause !== undefined) return cause;
    }
    return undefined;
  }

  save(): BookState {
    return {
      composition: this.compositionText,
      own: savedHoldings(this.ownHoldings),
      tradingGains: this.tradingGains,
      isDayUnknown: this.isDayUnknown,
      isBalanced: this.isBalanced,
      missedFills: this.missedFills,
      waitingCorrections: this.waitingCorrections.size > 0 ? [...this.waitingCorrections] : undefined,
    };
  }
}

const calendarsByHoldings = new WeakMap<Holdings, readonly Calendar[]>();

/** The hours in which the holdings can move. Empty for a flat book. */
export function calendarsOf(holdings: Holdings): readonly Calendar[] {
  return remembered(calendarsByHoldings, holdings, () => [
    ...new Set(holdings.flatMap(({ contract }) => contract.factors.map(({ calendar }) => calendar))),
  ]);
}
