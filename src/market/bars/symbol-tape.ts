import type { Day } from "../hours/calendar.js";
import { isPossiblePrice, type QuoteTolerance, type Quoting, restated } from "../quoting.js";
import { encodeTick } from "../tick-codec.js";
import type { Rejection, RejectionReason, TickColumns } from "../ticks.js";
import type { Cell, OpenBars } from "./open-bars.js";
import { judgePrint, noPrints, type PrintHistory } from "./print-screen.js";
import { isRepeat, priceFault, type RecentTrades } from "./tick-screen.js";

export interface Cleaning {
  /** The widest quote that is used, as a share of its mid. */
  readonly maxSpread: number;
  /** The smallest move that can count as an off-market print, as a share of the price. */
  readonly offMarketMove: number;
}

export interface TapeState {
  readonly trades: RecentTrades;
  readonly prints: PrintHistory;
  /** A doubted print that was kept out of its bar. */
  withheld: Rejection | undefined;
  /** The date in whose shares `prints` stand, for a symbol with splits or dividends. */
  day?: Day;
  /** The time of its latest tick, for a symbol that the config does not name. */
  seenMs?: number;
}

export function rejectionOf(reason: RejectionReason, batch: TickColumns, index: number): Rejection {
  return { reason, raw: encodeTick(batch, index), symbol: batch.symbols[index] };
}

/** Cleans one symbol's ticks and writes them into the open bars. */
export class SymbolTape {
  private cell: Cell | undefined;
  private readonly cleaning: QuoteTolerance;

  constructor(
    private readonly symbol: string,
    private readonly quoting: Quoting,
    { maxSpread, offMarketMove }: Cleaning,
    private readonly bars: OpenBars,
    readonly state: TapeState = {
      trades: { newer: new Map(), older: new Map() },
      prints: noPrints(),
      withheld: undefined,
    },
  ) {
    const { tolerance } = quoting;
    this.cleaning = {
      maxSpread: Math.max(maxSpread, tolerance?.maxSpread ?? 0),
      offMarketMove: Math.max(offMarketMove, tolerance?.offMarketMove ?? 0),
      narrowSpread: tolerance?.narrowSpread ?? 0,
    };
  }

  /**
   * Returns why the tick was not used, if it was not. An earlier print that it shows to be off-market goes to `rejections`.
   * @param isDailyClose The price is a whole day's, so the hour that it is stamped with means nothing.
   */
  record(
    batch: TickColumns,
    index: number,
    isDailyClose: boolean,
    rejections: Rejection[],
  ): RejectionReason | undefined {
    const { state, cleaning } = this;
    const timeMs = batch.timesMs[index];
    const tradeId = batch.tradeIds[index];
    const { calendar, moveKind, actions } = this.quoting;
    const differences =
      moveKind.unit === "price" || (batch.asks[index] < 0 && isPossiblePrice(this.quoting, batch.asks[index]));
    if (!isDailyClose && calendar.periodFrom(timeMs).openMs > timeMs) return "market_closed";
    const fault = priceFault(
      batch.bids[index],
      batch.asks[index],
      cleaning.maxSpread,
      differences,
      cleaning.narrowSpread,
    );
    if (fault) return fault;
    if (tradeId !== undefined && isRepeat(state.trades, tradeId, timeMs, batch.bids[index])) return "duplicate";
    const span = this.bars.spanFrom(timeMs);
    if (span.endMs <= this.bars.state.closedThroughMs) return "late";

    if (this.cell?.span.startMs !== span.startMs) this.cell = this.bars.cell(this.symbol, span);
    const { cell } = this;
    const mid = (batch.bids[index] + batch.asks[index]) / 2;
    const price = actions.length === 0 || isDailyClose ? mid : this.inSharesOf(span.day, timeMs, mid);
    const { doubted } = state.prints;
    const verdict = batch.areCloses || differences ? "sound" : judgePrint(state.prints, price, cleaning.offMarketMove);
    if (verdict !== "confirms") this.rejectWithheld(rejections);
    // A bar's only print stands even when doubted: judging it by a later bar would let the future change the past.
    const withhold = verdict === "doubted" && cell.timeMs > Number.NEGATIVE_INFINITY;
    state.withheld = withhold ? rejectionOf("off_market", batch, index) : undefined;
    if (!withhold && (timeMs >= cell.timeMs || (verdict === "sound" && doubted > 0 && cell.price === doubted))) {
      cell.timeMs = timeMs;
      cell.price = price;
    }
    return undefined;
  }

  rejectWithheld(rejections: Rejection[]): void {
    if (this.state.withheld) rejections.push(this.state.withheld);
    this.state.withheld = undefined;
  }

  /**
   * The price in the shares that its bar is in, to which the earlier prints are brought too. A daily bar has one date
   * for all markets, which in another time zone need not be the tick's own.
   */
  private inSharesOf(barDay: Day, timeMs: number, price: number): number {
    const { quoting, state } = this;
    const tickDay = quoting.calendar.periodFrom(timeMs).day;
    const day = this.bars.grid.isDaily ? barDay : tickDay;
    state.prints.market &&= restated(quoting, state.prints.market, state.day ?? day, day);
    state.prints.doubted &&= restated(quoting, state.prints.doubted, state.day ?? day, day);
    state.day = day;
    return restated(quoting, price, tickDay, day);
  }
}
