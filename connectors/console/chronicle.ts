import type { HistoryEntry } from "../../src/backtest/history.js";
import { isViolation, type Observation } from "../../src/backtest/observation.js";
import { bet, emptySequential, esEValue, varEValue } from "../../src/backtest/sequential.js";
import { historyPointOf } from "../../src/engine/queries/reports.js";
import type { ReportSeries } from "./report-data.js";

export const MAX_POINTS = 4000;
const WORST_VIOLATIONS = 10;
const NO_ALARM = Number.POSITIVE_INFINITY;

const excessOf = (outcome: Observation): number => -outcome.pnl - outcome.var;
const worseOf = (a: HistoryEntry, b: HistoryEntry): HistoryEntry => (excessOf(b) > excessOf(a) ? b : a);

/** A series of any length, thinned for a chart: of each run of outcomes it keeps the furthest beyond its VaR. */
export class Chronicle {
  private points: HistoryEntry[] = [];
  private worst: HistoryEntry[] = [];
  private stride = 1;
  private count = 0;
  private readonly bets = { var: emptySequential(), es: emptySequential() };

  constructor(private readonly tailProbability: number) {}

  add(observation: Observation): void {
    const entry = this.withEvidence(observation);
    if (isViolation(entry))
      this.worst = [...this.worst, entry].sort((a, b) => excessOf(b) - excessOf(a)).slice(0, WORST_VIOLATIONS);
    if (this.count === MAX_POINTS * this.stride) {
      this.points = this.points.flatMap((point, i, all) => (i % 2 === 0 ? [worseOf(point, all[i + 1])] : []));
      this.stride *= 2;
    }
    const place = Math.floor(this.count++ / this.stride);
    this.points[place] = worseOf(this.points[place] ?? entry, entry);
  }

  get record(): Pick<ReportSeries, "outcomes" | "stride" | "worst"> {
    return { outcomes: this.points.map(historyPointOf), stride: this.stride, worst: this.worst.map(historyPointOf) };
  }

  /** The e-processes do not depend on the alarms, so these are the backtest's own. */
  private withEvidence(observation: Observation): HistoryEntry {
    const { bets, tailProbability: a } = this;
    const eValue = esEValue(observation, a);
    bet(bets.var, varEValue(observation, a), a, NO_ALARM, observation.timeMs);
    if (eValue !== undefined) bet(bets.es, eValue, a, NO_ALARM, observation.timeMs);
    return {
      ...observation,
      logWealth: bets.var.logWealth,
      esLogWealth: bets.es.bets > 0 ? bets.es.logWealth : undefined,
    };
  }
}
