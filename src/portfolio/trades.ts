interface TradeHeader {
  /** Each id is applied once. */
  readonly id: string;
  readonly portfolio: string;
  /** Undefined for "now": it then counts from the next bar. */
  readonly timeMs: number | undefined;
  /** The source or token. */
  readonly sender?: string;
  /** For an amendment whose sender may trade only in these books, so that it reaches no trade of another. */
  readonly confinedTo?: readonly string[];
}

export interface Fill extends TradeHeader {
  readonly kind: "fill";
  readonly symbol: string;
  /** Negative for a sale. */
  readonly quantity: number;
  /** As the feed quotes it. Without one, the fill is taken to be at the bar's close. */
  readonly price: number | undefined;
  /** The fill or correction that it states anew. */
  readonly corrects?: string;
}

export interface Cancel extends TradeHeader {
  readonly kind: "cancel";
  readonly cancels: string;
}

/** A fill as a bar will take it. */
export interface PendingFill extends Fill {
  /** It takes back the fill with this id, which an earlier bar took. */
  readonly reverses?: string;
  /** It takes the place of the fill with this id, which an earlier bar took. */
  readonly replaces?: string;
  /** The book's positions have since been stated anew, so it changes only the day's profit. */
  readonly isCovered?: boolean;
  /** Nobody held its symbol, so what that has gained today is not known. */
  readonly hasNoPast?: boolean;
}

/** States all of a book's own positions, replacing what it held. */
export interface PositionSnapshot extends TradeHeader {
  readonly kind: "snapshot";
  /** Once it has been brought up to date, also the fills since, each with its own time. */
  readonly positions: readonly (readonly [symbol: string, quantity: number, timeMs?: number])[];
}

export type Trade = Fill | Cancel | PositionSnapshot;
export type PendingTrade = PendingFill | PositionSnapshot;

export interface BlotterState {
  /** In order of time, then of id, so that the order of arrival does not matter. */
  pending: PendingTrade[];
  /** What each recent id stood for, in two generations. */
  newer: Map<string, string>;
  older: Map<string, string>;
  /** The latest fills that bars have taken, and the time of the latest that has been let go. */
  taken: TakenFill[];
  forgottenMs: number;
  /** For each book, the time of the last snapshot that a bar has taken. */
  readonly snapshotsMs: Map<string, number>;
  /** The ids of booked fills whose symbols have yet to have a price from the market. */
  unchecked?: readonly string[];
}

type TakenFill = Pick<Fill, "portfolio" | "symbol" | "quantity"> & { readonly timeMs: number };

const KEPT_FILLS = 10_000;

const REMEMBERED_TRADES = 100_000;

/** Trades that no bar has yet taken, and the ids already seen. */
export class Blotter {
  constructor(
    readonly state: BlotterState = {
      pending: [],
      newer: new Map(),
      older: new Map(),
      taken: [],
      forgottenMs: 0,
      snapshotsMs: new Map(),
    },
  ) {}

  classify(trade: Trade): "new" | "repeat" | "conflict" {
    const seen = this.state.newer.get(trade.id) ?? this.state.older.get(trade.id);
    return seen === undefined ? "new" : seen === fingerprint(trade) ? "repeat" : "conflict";
  }

  /** Whether a snapshot is so old that the fills since then are no longer all known. */
  isTooOld({ kind, timeMs = Number.POSITIVE_INFINITY }: Trade): boolean {
    return kind === "snapshot" && timeMs < this.state.forgottenMs;
  }

  knows(id: string): boolean {
    return this.state.newer.has(id) || this.state.older.has(id);
  }

  remember(trade: Trade): void {
    const { state } = this;
    if (state.newer.size >= REMEMBERED_TRADES) [state.older, state.newer] = [state.newer, new Map()];
    state.newer.set(trade.id, fingerprint(trade));
  }

  /**
   * Returns false for a trade from before a snapshot that a bar has taken, which is part of that already.
   * @param isEarlier It stands for one that arrived before any pending snapshot without a time.
   */
  enter(trade: PendingTrade, isEarlier: boolean = false): boolean {
    const { state } = this;
    const isTooLate = (trade.timeMs ?? Number.POSITIVE_INFINITY) <= (state.snapshotsMs.get(trade.portfolio) ?? 0);
    if (isTooLate && !(trade.kind === "fill" && trade.isCovered)) return false;
    const whole = trade.kind === "snapshot" ? this.broughtUpToDate(trade) : trade;
    const awaitsSnapshot = this.awaitsUntimedSnapshot(trade.portfolio);
    if (awaitsSnapshot && isEarlier)
      state.pending.splice(this.untimedSnapshotAt(trade.portfolio), 0, { ...whole, timeMs: undefined });
    else if (awaitsSnapshot || isUntimedSnapshot(trade)) this.addInOrderOfArrival(whole);
    else state.pending.splice(state.pending.findLastIndex((other) => !isAfter(other, trade)) + 1, 0, whole);
    return true;
  }

  /** Removes a fill that no bar has taken, and returns whether a snapshot without a time had come after it. */
  withdraw(id: string): boolean {
    const { pending } = this.state;
    const at = pending.findIndex((trade) => trade.id === id);
    if (at < 0) return false;
    const [{ portfolio }] = pending.splice(at, 1);
    return this.untimedSnapshotAt(portfolio) >= at;
  }

  /** The config has stated the book anew, so the amendments of its booked fills no longer change its positions. */
  coverAmendments(portfolio: string): void {
    this.state.pending = this.state.pending.map((trade) =>
      trade.portfolio === portfolio && trade.kind === "fill" && (trade.reverses ?? trade.replaces) !== undefined
        ? { ...trade, isCovered: true }
        : trade,
    );
  }

  /** The trades that a bar ending at this time takes. */
  dueBefore(endMs: number): PendingTrade[] {
    return this.state.pending.filter(({ timeMs }) => timeMs === undefined || timeMs < endMs);
  }

  takeBefore(endMs: number): PendingTrade[] {
    const due = this.dueBefore(endMs);
    this.state.pending = this.state.pending.filter(({ timeMs }) => timeMs !== undefined && timeMs >= endMs);
    for (const trade of due) {
      const { portfolio, timeMs = endMs - 1 } = trade;
      if (trade.kind === "fill" && trade.isCovered) continue;
      if (trade.kind === "fill")
        this.state.taken.push({ portfolio, symbol: trade.symbol, quantity: trade.quantity, timeMs });
      else if (!isUntimedSnapshot(trade)) this.state.snapshotsMs.set(portfolio, timeMs);
    }
    if (this.state.taken.length > 2 * KEPT_FILLS) {
      for (const { timeMs } of this.state.taken.splice(0, this.state.taken.length - KEPT_FILLS))
        this.state.forgottenMs = Math.max(this.state.forgottenMs, timeMs);
    }
    return due;
  }

  awaitsUntimedSnapshot(portfolio: string): boolean {
    const { pending } = this.state;
    for (let i = pending.length - 1; i >= 0 && pending[i].timeMs === undefined; i--)
      if (pending[i].kind === "snapshot" && pending[i].portfolio === portfolio) return true;
    return false;
  }

  private untimedSnapshotAt(portfolio: string): number {
    return this.state.pending.findIndex((trade) => isUntimedSnapshot(trade) && trade.portfolio === portfolio);
  }

  /** A snapshot without a time holds what arrived before it, and nothing else. The next bar takes all of its book's. */
  private addInOrderOfArrival(trade: PendingTrade): void {
    const { state } = this;
    const own = [...state.pending.filter(({ portfolio }) => portfolio === trade.portfolio), trade];
    state.pending = state.pending
      .filter(({ portfolio }) => portfolio !== trade.portfolio)
      .concat(own.map((other) => ({ ...other, timeMs: undefined })));
  }

  /** A late snapshot must not undo the fills that were made after it. */
  private broughtUpToDate(snapshot: PositionSnapshot): PositionSnapshot {
    const { portfolio, timeMs = Number.POSITIVE_INFINITY } = snapshot;
    const since = this.state.taken.filter((fill) => fill.portfolio === portfolio && fill.timeMs > timeMs);
    return {
      ...snapshot,
      positions: [...snapshot.positions, ...since.map((fill) => [fill.symbol, fill.quantity, fill.timeMs] as const)],
    };
  }
}

function isUntimedSnapshot({ kind, timeMs }: Trade): boolean {
  return kind === "snapshot" && timeMs === undefined;
}

/** A snapshot holds the fills of its own instant. Trades without a time come last, in order of arrival. */
function isAfter(a: Trade, b: Trade): boolean {
  if (a.timeMs === undefined || b.timeMs === undefined) return b.timeMs !== undefined;
  if (a.timeMs !== b.timeMs) return a.timeMs > b.timeMs;
  return a.kind === b.kind ? a.id > b.id : a.kind === "snapshot";
}

/** Leaves out the time, which a sender may stamp afresh when it tries again. */
function fingerprint(trade: Trade): string {
  if (trade.kind === "snapshot") return JSON.stringify([trade.portfolio, trade.positions]);
  if (trade.kind === "cancel") return JSON.stringify([trade.portfolio, trade.cancels]);
  const { portfolio, symbol, quantity, price, corrects } = trade;
  return JSON.stringify([portfolio, symbol, quantity, price, ...(corrects === undefined ? [] : [corrects])]);
}

/** The id that a cancel or a correction refers to. */
export function targetOf(trade: Trade): string | undefined {
  return trade.kind === "snapshot" ? undefined : trade.kind === "cancel" ? trade.cancels : trade.corrects;
}

export function tradedSymbols(trade: Trade): string[] {
  if (trade.kind === "cancel") return [];
  return trade.kind === "fill" ? [trade.symbol] : trade.positions.map(([symbol]) => symbol);
}

export function confined(trade: Trade, portfolios: readonly string[]): Trade {
  return targetOf(trade) === undefined ? trade : { ...trade, confinedTo: portfolios };
}

/** Whether the amendment's sender may know of the book's trades. */
export function reaches({ confinedTo }: Trade, portfolio: string): boolean {
  return confinedTo?.includes(portfolio) ?? true;
}
