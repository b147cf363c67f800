import type { RunningBacktest } from "../../backtest/running-backtest.js";
import { isFiring } from "../../backtest/sequential.js";
import type { Notice } from "../../limits/alert.js";
import { formatTime } from "../../market/time.js";
import { formatPercent } from "../../wording.js";
import type { SeriesKey } from "../events.js";
import type { EngineParts } from "../parts.js";

/** The series whose figures are too low. An alarm that has not gone off again on the given bar keeps its notice. */
export function modelAlarms(
  { seriesByBook }: EngineParts,
  open: ReadonlyMap<string, Notice>,
  barEndMs?: number,
): Map<string, Notice> {
  const notices = new Map<string, Notice>();
  for (const ofBook of seriesByBook.values()) {
    for (const { backtests, keys, ids } of ofBook) {
      for (let level = 0; level < backtests.length; level++) {
        if (!backtests[level].isUnderstated) continue;
        const known = open.get(ids[level]);
        const { var: ofVar, es: ofEs } = backtests[level].state;
        const isNew = [ofVar, ofEs].some(({ lastAlarmMs }) => lastAlarmMs === barEndMs);
        notices.set(ids[level], known && !isNew ? known : noticeOf(keys[level], backtests[level]));
      }
    }
  }
  return notices;
}

function noticeOf({ portfolio, model, confidence, horizon }: SeriesKey, { state }: RunningBacktest): Notice {
  const measures = [...(isFiring(state.var) ? ["VaR"] : []), ...(isFiring(state.es) ? ["ES"] : [])].join(" and ");
  const time = formatTime(Math.max(...[state.var, state.es].flatMap(({ lastAlarmMs }) => lastAlarmMs ?? [])));
  const message = `Model ${model} may understate the ${formatPercent(confidence)} ${measures} of ${portfolio} at horizon ${horizon}: the losses up to ${time} set off its backtest alarm`;
  return { kind: "model", severity: "warning", portfolio, model, message };
}

/** The series whose VaR is far too high. */
export function cautionAlarms({ allSeries }: EngineParts): Map<string, Notice> {
  const notices = new Map<string, Notice>();
  for (const { backtests, keys, ids } of allSeries) {
    for (let level = 0; level < backtests.length; level++) {
      if (!backtests[level].isTooCautious) continue;
      const { portfolio, model, confidence, horizon } = keys[level];
      const message = `Model ${model} may overstate the ${formatPercent(confidence)} VaR of ${portfolio} at horizon ${horizon}: it is too cautious, as the book's gains and losses stay far below it`;
      notices.set(ids[level], { kind: "model", severity: "warning", portfolio, model, message });
    }
  }
  return notices;
}
