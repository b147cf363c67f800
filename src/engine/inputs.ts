import type { Definition } from "../definition/definition.js";
import type { Lapse } from "../figures/lapses.js";
import type { Notice } from "../limits/alert.js";
import type { Bar } from "../market/bars/bar.js";
import type { Clock } from "../market/bars/bar-builder.js";
import type { Day } from "../market/hours/calendar.js";
import type { Trade } from "../portfolio/trades.js";

export { concernsAll, type Lapse } from "../figures/lapses.js";

export interface BarInput {
  readonly kind: "bar";
  readonly bar: Bar;
  /** It warms the models, and gives no events. */
  readonly isHistory: boolean;
  /** For the last bars of a history that is backtested. */
  readonly backtest?: HistoryBacktest;
  /** For a bar of history that the monitor missed while it was down. Its books went on being held. */
  readonly isBackfill?: true;
}

export interface HistoryBacktest {
  /** For each of the grid's calendars, the labels of the horizons whose window reaches back to this bar. */
  readonly horizons: readonly (readonly string[])[];
  /** That of the history's last bar, in whose shares the config states its positions. */
  readonly lastDay: Day;
}

/** A fill or snapshot that could not be used. */
export interface RefusedTrade {
  readonly source: string;
  readonly cause: string;
  readonly raw: string;
  /** Its sender got the refusal as an answer, so it raises no alert. */
  readonly isSenderTold?: true;
}

/** How the sources are doing, which only the pipeline can know. */
export interface FeedHealth {
  readonly notices: readonly (readonly [key: string, notice: Notice])[];
  /** Why every figure is stale, if it is. */
  readonly outage: string | undefined;
  /** An outage has ended before the next bar was due, so the figures are as recent as they can be. */
  readonly isOver?: boolean;
  /** All that hold now. */
  readonly lapses?: readonly Lapse[];
}

/** Prices that were missed, and cannot be had. */
export interface PriceGap {
  readonly source: string;
  /** For each symbol that missed any, from when. Both times are event times. */
  readonly since: readonly (readonly [symbol: string, fromMs: number])[];
  readonly untilMs: number;
}

/** A source of fills may have sent some that cannot be had. */
export interface FillGap {
  readonly source: string;
  /** The books that it trades in, if not all. */
  readonly portfolios?: readonly string[];
  /** The event time from which a snapshot holds all of those fills. */
  readonly resumedMs: number;
}

interface Signed {
  readonly by: string;
  readonly comment: string;
}

export type Command =
  | ({ readonly kind: "acknowledge" | "comment"; readonly incident: string } & Signed)
  | ({
      readonly kind: "request-limit";
      readonly limit: string;
      readonly max: number;
      readonly expiresMs: number;
    } & Signed)
  | ({ readonly kind: "approve-limit" | "reject-limit" | "revoke-limit"; readonly id: string } & Signed);

/** Everything but a bar, which takes two steps because it may have to wait for a fit. */
export type Instruction =
  /** The history has ended: publish the figures of its last bar. */
  | { readonly kind: "start" }
  | { readonly kind: "configure"; readonly definition: Definition }
  /** The retention is no part of the definition, as a change of it must not publish the figures again. */
  | { readonly kind: "trades"; readonly trades: readonly Trade[]; readonly retentionMs?: number }
  | ({ readonly kind: "refused-trade" } & RefusedTrade)
  | ({ readonly kind: "feed" } & FeedHealth)
  /** The ticks have shown whether they keep up with the wall clock. */
  | { readonly kind: "feed-clock"; readonly clock: Clock }
  | ({ readonly kind: "price-gap" } & PriceGap)
  | ({ readonly kind: "fill-gap" } & FillGap)
  /** A deadline has passed on the wall clock. */
  | { readonly kind: "clock" }
  | Command;

export type Input = BarInput | Instruction;

/** What the pipeline says of the feeds and the time. */
export type Upkeep = Extract<Instruction, { kind: "feed" | "feed-clock" | "price-gap" | "fill-gap" | "clock" }>;
