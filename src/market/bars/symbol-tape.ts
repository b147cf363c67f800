import type { Quoting } from "../quoting.js";
import { encodeTick } from "../tick-codec.js";
import type { Rejection, RejectionReason, TickBatch } from "../ticks.js";
import type { Cell, OpenBars } from "./open-bars.js";
import { PrintScreen } from "./print-screen.js";
import { priceFault, RecentTrades } from "./tick-screen.js";

export interface Cleaning {
  /** The widest quote that is used, as a share of its mid. */
  readonly maxSpread: number;
  /** The smallest move that can count as an off-market print, as a share of the price. */
  readonly offMarketMove: number;
}

export function rejectionOf(reason: RejectionReason, batch: TickBatch, index: number): Rejection {
  return { reason, raw: encodeTick(batch, index), symbol: batch.symbols[index] };
}

/** Cleans one symbol's ticks and writes them into the open bars. */
export class SymbolTape {
  private readonly trades = new RecentTrades();
  private readonly prints: PrintScreen;
  private cell: Cell | undefined;
  /** A doubted print that was kept out of its bar. */
  private withheld: Rejection | undefined;

  constructor(
    private readonly symbol: string,
    private readonly quoting: Quoting,
    private readonly cleaning: Cleaning,
    private readonly bars: OpenBars,
  ) {
    this.prints = new PrintScreen(cleaning.offMarketMove);
  }

  /** @param isDailyClose The price is a whole day's, so the hour that it is stamped with means nothing. */
  record(batch: TickBatch, index: number, isDailyClose: boolean, rejections: Rejection[]): boolean {
    const timeMs = batch.timesMs[index];
    const tradeId = batch.tradeIds[index];
    const { calendar, differences } = this.quoting;
    if (!isDailyClose && calendar.periodFrom(timeMs).openMs > timeMs)
      return refuse("market_closed", batch, index, rejections);
    const fault = priceFault(batch.bids[index], batch.asks[index], this.cleaning.maxSpread, differences);
    if (fault) return refuse(fault, batch, index, rejections);
    if (tradeId !== undefined && this.trades.repeats(tradeId, timeMs))
      return refuse("duplicate", batch, index, rejections);
    const span = this.bars.spanFrom(timeMs);
    if (span.endMs <= this.bars.closedThroughMs) return refuse("late", batch, index, rejections);

    if (this.cell?.span.startMs !== span.startMs) this.cell = this.bars.cell(this.symbol, span);
    const { cell } = this;
    const price = batch.price(index);
    const verdict = batch.areCloses || differences ? "sound" : this.prints.judge(price);
    if (this.withheld && verdict !== "confirms") rejections.push(this.withheld);
    // A bar's only print stands even when doubted: judging it by a later bar would let the future change the past.
    const withhold = verdict === "doubted" && cell.timeMs > Number.NEGATIVE_INFINITY;
    this.withheld = withhold ? rejectionOf("off_market", batch, index) : undefined;
    if (!withhold && timeMs >= cell.timeMs) {
      cell.timeMs = timeMs;
      cell.price = price;
    }
    return true;
  }
}

function refuse(reason: RejectionReason, batch: TickBatch, index: number, rejections: Rejection[]): false {
  rejections.push(rejectionOf(reason, batch, index));
  return false;
}
