import type { TradeMessage } from "../../src/portfolio/trade-codec.js";

const PATIENCE_MS = 10_000;
const CAUSE =
  "no leg of this spread was reported, so nothing is booked; set fix.spreads to summary, or to legs if they come later";

interface Summary {
  readonly sender: string;
  readonly timeMs: number;
  readonly raw: string;
}

/** By default a spread's summary is passed over for its legs. That would lose the trades of a sender who reports none. */
export class AwaitedLegs {
  private readonly sendersOfLegs = new Set<string>();
  private summaries: Summary[] = [];

  sawSummary(summary: Summary): void {
    if (!this.sendersOfLegs.has(summary.sender)) this.summaries.push(summary);
  }

  sawLeg(sender: string): void {
    this.sendersOfLegs.add(sender);
    this.summaries = this.summaries.filter((summary) => summary.sender !== sender);
  }

  /** Refuses, once, each summary whose legs should have come before a message of this time. */
  overdueAt(timeMs: number): TradeMessage[] {
    const count = this.summaries.findLastIndex((summary) => summary.timeMs + PATIENCE_MS < timeMs) + 1;
    return this.summaries.splice(0, count).map(({ raw }) => ({ raw, trade: CAUSE }));
  }
}
