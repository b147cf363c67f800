import type { Span } from "../../market/hours/bar-grid.js";
import type { Calendar } from "../../market/hours/calendar.js";

/** A market's variance from one time to another, in units of its average bar's. */
export interface Accrual {
  readonly startMs: number;
  readonly endMs: number;
  readonly variance: number;
}

/**
 * When the news arrives that a market's coming bars will price, in order. The first bar after a close also prices what
 * happened while the market was shut, which may be past already.
 * @param spans The market's open bars, with the `scales` of their returns.
 */
export function accrualsOf(calendar: Calendar, nowMs: number, spans: readonly Span[], scales: Float64Array): Accrual[] {
  let sinceMs = calendar.isOpenDuring(nowMs - 1, nowMs) ? nowMs : calendar.lastCloseMs(nowMs);
  return spans.flatMap(({ startMs, endMs }, step) => {
    const variance = scales[step] ** 2;
    const whileShut = { startMs: sinceMs, endMs: startMs, variance: variance - 1 };
    const hasGap = sinceMs < startMs && variance > 1;
    sinceMs = endMs;
    return hasGap ? [whileShut, { startMs, endMs, variance: 1 }] : [{ startMs, endMs, variance }];
  });
}

/** What is left of two markets' correlation, given that their moves covary only over the time that both cover. */
export function overlapOf(first: readonly Accrual[], second: readonly Accrual[]): number {
  const fromMs = Math.max(first[0].startMs, second[0].startMs);
  const untilMs = Math.min(first[first.length - 1].endMs, second[second.length - 1].endMs);
  const shareOf = (accruals: readonly Accrual[]): number => {
    let [within, whole] = [0, 0];
    for (const { startMs, endMs, variance } of accruals) {
      within += (variance * Math.max(0, Math.min(endMs, untilMs) - Math.max(startMs, fromMs))) / (endMs - startMs);
      whole += variance;
    }
    return within / whole;
  };
  return Math.sqrt(shareOf(first) * shareOf(second));
}
