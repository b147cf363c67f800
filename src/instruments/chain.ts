import type { Derivation } from "../market/derivation.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { History } from "../market/quoting.js";
import { DAY_MS } from "../market/time.js";
import { remembered } from "../math/remembered.js";
import { type Expiry, expiryMsOf } from "./expiry.js";

export interface ChainMember {
  readonly symbol: string;
  readonly expiry: Expiry;
}

/**
 * The futures of one root. No contract lives long enough to be fitted, so each rank is a risk factor: on every bar it
 * takes the move of the contract that held the rank when the bar began. None of its moves therefore spans a roll.
 */
export class Chain {
  /** In order of expiry. */
  readonly members: readonly ChainMember[];
  readonly symbols: readonly string[];
  /** The symbols of the ranks, the nearest first. */
  readonly ranks: readonly string[];
  private readonly expiriesMs = new WeakMap<Calendar, readonly number[]>();
  private readonly histories = new Map<number, readonly History[]>();

  constructor(
    readonly root: string,
    members: readonly ChainMember[],
  ) {
    // A date stands for its close, and so comes after a time on that day.
    const latestMs = ({ expiry }: ChainMember): number => expiry.timeMs + (expiry.isDate ? DAY_MS : 0);
    this.members = members.toSorted((a, b) => latestMs(a) - latestMs(b));
    this.symbols = this.members.map(({ symbol }) => symbol);
    this.ranks = this.members.map((_, rank) => `${root}#${rank + 1}`);
  }

  /** @param rank From 0 for the nearest. */
  derivationOf(rank: number): Derivation {
    return {
      inputs: this.symbols,
      read: (contracts, { startMs }) => contracts[this.expiredBy(startMs, contracts[0].calendar) + rank],
    };
  }

  /** Its rank's, and then as proxies those of the nearer ranks. */
  historiesOf(symbol: string): (timeMs: number, calendar: Calendar) => readonly History[] {
    const place = this.symbols.indexOf(symbol);
    return (timeMs, calendar) => {
      const rank = Math.max(0, place - this.expiredBy(timeMs, calendar));
      return remembered(this.histories, rank, () =>
        this.ranks
          .slice(0, rank + 1)
          .reverse()
          .map((ofRank, distance) => ({ symbol: ofRank, beta: 1, isProxy: distance > 0 })),
      );
    };
  }

  private expiredBy(timeMs: number, calendar: Calendar): number {
    const expiriesMs = remembered(this.expiriesMs, calendar, () =>
      this.members.map(({ expiry }) => expiryMsOf(expiry, calendar)),
    );
    return expiriesMs.findLastIndex((expiryMs) => expiryMs <= timeMs) + 1;
  }
}
