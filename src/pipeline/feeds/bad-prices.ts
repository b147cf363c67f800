import type { Queries } from "../../engine/queries/queries.js";
import type { Rejection } from "../../market/ticks.js";
import { MINUTE_MS } from "../../market/time.js";
import { listed } from "../../wording.js";
import type { Fault } from "./source-faults.js";

const MEMORY_MS = 10 * MINUTE_MS;

/** Remembers for a while the followed symbols whose prices were rejected for not being above zero. */
export class BadPrices {
  private readonly seenMs = new Map<string, number>();

  note(rejections: readonly Rejection[], engine: Queries, nowMs: number): void {
    for (const { reason, symbol } of rejections)
      if (reason === "non_positive_price" && symbol !== undefined && engine.follows(symbol))
        this.seenMs.set(symbol, nowMs);
  }

  fault(nowMs: number): Fault | undefined {
    for (const [symbol, seenMs] of this.seenMs) if (nowMs - seenMs > MEMORY_MS) this.seenMs.delete(symbol);
    if (this.seenMs.size === 0) return undefined;
    return { key: "prices", severity: "warning", message: nonPositiveAdvice([...this.seenMs.keys()]) };
  }
}

export function nonPositiveAdvice(symbols: readonly string[]): string {
  return `Prices of zero or less were rejected for ${listed(symbols)}. If they are real, set differences: true under instruments`;
}
