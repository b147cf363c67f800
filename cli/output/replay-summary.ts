import { alarmsIn } from "../../src/backtest/alarm-count.js";
import type { BacktestReport } from "../../src/backtest/running-backtest.js";
import type { RiskEvent, SeriesKey } from "../../src/engine/events.js";
import type { Ranking } from "../../src/engine/queries/reports.js";
import { BEFORE_FIRST_BAR, withOutage } from "../../src/figures/status.js";
import type { AlertKind } from "../../src/limits/alert.js";
import type { Monitor } from "../../src/pipeline/monitor.js";
import { formatAmount, listed } from "../../src/wording.js";
import { rejectedCounts } from "../input/price-files.js";
import { printLine, printTable } from "./print.js";

export interface ReplaySummary {
  readonly ticks: number;
  readonly rejected: Record<string, number>;
  readonly bars: number;
  /** The ends of the first and last bar. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly incidents: Record<AlertKind, number>;
  readonly breaches: number;
  /** The cause for each. */
  readonly refusedFills: readonly string[];
  readonly repeatedFills: number;
  readonly backtests: readonly (SeriesKey & BacktestReport)[];
  readonly rankings: readonly Ranking[];
  /** As of the last bar. */
  readonly risk: readonly RiskEvent[];
}

/** Follows a replay, and gives its summary when told whether the last figures are out of date, and why. */
export function summarise(monitor: Monitor): (outage: string | undefined) => ReplaySummary {
  const incidents = { limit: 0, violation: 0, model: 0, data: 0 };
  const open = new Map<string, { isBreach: boolean }>();
  let breaches = 0;
  let from: string | undefined;
  let to: string | undefined;
  // The engine keeps only the latest.
  const refusedFills: string[] = [];
  monitor.steps$.subscribe(({ events, entry: { input } }) => {
    if (input.kind === "refused-trade") refusedFills.push(input.cause);
    for (const event of events) {
      if (event.type === "risk") [from, to] = [from ?? event.time, event.time];
      if (event.type !== "alert" || event.provisional) continue;
      if (event.state === "resolved") {
        open.delete(event.incident);
        continue;
      }
      const known = open.get(event.incident);
      const isBreach = event.kind === "limit" && event.severity === "critical";
      if (!known) incidents[event.kind]++;
      if (isBreach && !known?.isBreach) breaches++;
      open.set(event.incident, { isBreach: isBreach || known?.isBreach === true });
    }
  });
  return (outage) => {
    const { engine, counters } = monitor;
    const [backtests, risk] = engine
      ? [engine.backtests(), engine.figures().map((figure) => withOutage(figure, outage))]
      : [[], []];
    return {
      ticks: counters.ticks,
      rejected: rejectedCounts(counters),
      bars: counters.bars,
      from,
      to,
      incidents,
      breaches,
      refusedFills,
      repeatedFills: counters.streamedFills - counters.fills - counters.refusedFills,
      backtests,
      rankings: engine?.rankings() ?? [],
      risk,
    };
  };
}

const MOST_LINES = 10;

export function printSummary(summary: ReplaySummary): void {
  const { ticks, bars, from, to, backtests, rankings: ranked, risk } = summary;
  printLine(
    `${formatAmount(ticks)} prices in ${formatAmount(bars)} bars${from ? `, ending from ${from} to ${to}` : ""}`,
  );
  printTable(
    [
      "Portfolio",
      "Model",
      "Confidence",
      "Horizon",
      "Outcomes",
      "Violations",
      "Expected",
      "Rate",
      "Kupiec p",
      "Light",
      "Alarms",
      "Last VaR",
      "Last ES",
      "Status",
    ],
    backtests.map(
      (
        {
          portfolio,
          model,
          confidence,
          horizon,
          observations,
          violations,
          expectedViolations,
          tests,
          rolling,
          sequential,
        },
        i,
      ) => [
        portfolio,
        model,
        String(confidence),
        horizon,
        formatAmount(observations),
        formatAmount(violations),
        expectedViolations.toFixed(1),
        observations > 0 ? `${((100 * violations) / observations).toFixed(2)}%` : "-",
        tests.kupiec.pValue?.toFixed(3) ?? "-",
        rolling.trafficLight.zone ?? "-",
        formatAmount(alarmsIn(sequential)),
        ...[risk[i]?.var, risk[i]?.es].map((amount) => (amount === undefined ? "-" : formatAmount(amount))),
        (risk[i] ?? BEFORE_FIRST_BAR).status,
      ],
    ),
  );
  printRankings(ranked);
  for (const line of [incidentsLine(summary), ...caveatsOf(summary)]) printLine(line);
}

export function incidentsLine({ incidents, breaches }: ReplaySummary): string {
  return `Incidents: ${incidents.limit} limit (${breaches} with a breach), ${incidents.violation} violation, ${incidents.model} model, ${incidents.data} data`;
}

/** What a reader of the figures should also know. */
export function caveatsOf({ risk, backtests, refusedFills, repeatedFills }: ReplaySummary): string[] {
  const doubts = new Set(
    risk.flatMap(({ portfolio, model, status, reason }) =>
      reason ? [`${portfolio} (${model}) ends ${status}: ${reason}`] : [],
    ),
  );
  const notes = new Set(risk.flatMap(({ portfolio, notes = [] }) => notes.map((note) => `${portfolio} holds ${note}`)));
  const lines = [doubts, notes].flatMap((all) => [...all].slice(0, MOST_LINES));
  const cautious = backtests.flatMap(({ portfolio, model, sequential }) =>
    sequential.caution.firing ? [`${portfolio} (${model})`] : [],
  );
  if (cautious.length > 0)
    lines.push(`Too cautious at the end, with a VaR that is far too high: ${listed([...new Set(cautious)])}`);
  const fromHistory = Math.max(0, ...backtests.map((report) => report.fromHistory));
  if (fromHistory > 0)
    lines.push(
      `Up to ${formatAmount(fromHistory)} outcomes a series are from the history. They count in the tests and scores, but not in events, alarms or charts.`,
    );
  const unscored = Math.max(0, ...backtests.map((report) => report.unscored));
  if (unscored > 0)
    lines.push(
      `Up to ${formatAmount(unscored)} forecasts a series were not scored, because no price came when they were due. If the market was shut, declare that under session.`,
    );
  if (refusedFills.length > 0)
    lines.push(`Fills later than the last bar, and not applied: ${formatAmount(refusedFills.length)}`);
  if (repeatedFills > 0)
    lines.push(
      `Fills that repeat the id and contents of another, and were applied once: ${formatAmount(repeatedFills)}`,
    );
  return lines;
}

function printRankings(ranked: readonly Ranking[]): void {
  const rows = ranked.flatMap(({ portfolio, confidence, horizon, models }) =>
    models.map(({ model, rank, fz0, dieboldMariano }) => [
      portfolio,
      String(confidence),
      horizon,
      String(rank ?? "-"),
      model,
      fz0?.toFixed(4) ?? "-",
      dieboldMariano?.verdict ?? "The official model",
    ]),
  );
  if (rows.length > 0)
    printTable(["Portfolio", "Confidence", "Horizon", "Rank", "Model", "FZ0", "Diebold-Mariano"], rows);
}
