import type { VNode } from "preact";
import type { BacktestSummary } from "../../../../src/backtest/running-backtest.js";
import type { SlotCoverage } from "../../../../src/backtest/var/time-of-day.js";
import type { HistoryPoint, Ranking } from "../../../../src/engine/queries/reports.js";
import {
  count,
  counted,
  money,
  percent,
  profit,
  pValue,
  threeDecimals,
  twoDecimals,
  UNKNOWN,
} from "../format/amounts.js";
import { Bar } from "../parts/bars.js";
import { useTimes } from "../parts/layout.js";
import { Table } from "../parts/table.js";
import { rateOf } from "./tests.js";

interface RankingProps {
  readonly ranking: Ranking;
  backtestOf(model: string): BacktestSummary | undefined;
}

export function RankingTable({ ranking, backtestOf }: RankingProps): VNode {
  const rows = ranking.models.map((placing) => ({ ...placing, backtest: backtestOf(placing.model) }));
  return (
    <>
      <Table
        rows={rows}
        columns={[
          { title: "Rank", cell: ({ rank }) => count(rank) },
          {
            title: "Model",
            cell: ({ model, official }) => (
              <>
                <b>{model}</b> {official && <span class="tag">official</span>}
              </>
            ),
          },
          { title: "FZ0 score", class: "number wide", cell: ({ fz0 }) => threeDecimals(fz0) },
          { title: "Violated", class: "number wide", cell: ({ backtest }) => (backtest ? rateOf(backtest) : UNKNOWN) },
          {
            title: "Against the official model",
            class: "prose",
            cell: ({ dieboldMariano }) => dieboldMariano?.verdict,
          },
          {
            title: "p-value",
            class: "number wide",
            cell: (row) => row.dieboldMariano && pValue(row.dieboldMariano.pValue),
          },
        ]}
      />
      <p class="hint">
        By the joint score of VaR and ES, where lower is better, on the {counted(ranking.observations, "outcome")} that
        every model forecast.
      </p>
    </>
  );
}

export function TimeOfDayTable({ slots, confidence }: { slots: readonly SlotCoverage[]; confidence: number }): VNode {
  const promised = 1 - confidence;
  const widest = Math.max(2 * promised, ...slots.map(({ violations, observations }) => violations / observations));
  return (
    <>
      <Table
        rows={slots}
        columns={[
          { title: "Into the day", cell: ({ slot }) => slot },
          { title: "Outcomes", class: "number wide", cell: ({ observations }) => count(observations) },
          { title: "Violations", class: "number", cell: ({ violations }) => count(violations) },
          { title: "Rate", class: "number", cell: rateOf },
          {
            title: "",
            class: "stretch",
            cell: (slot) => <Bar share={slot.violations / slot.observations / widest} mark={promised / widest} />,
          },
          { title: "p-value", class: "number wide", cell: (slot) => pValue(slot.pValue) },
        ]}
      />
      <p class="hint">The mark is the promised rate, {percent(promised)}.</p>
    </>
  );
}

export function ViolationTable({ violations }: { violations: readonly HistoryPoint[] | undefined }): VNode {
  const times = useTimes();
  return (
    <Table
      rows={violations}
      first={10}
      empty="The chart holds no violation."
      columns={[
        { title: "When", class: "wraps", cell: ({ time }) => times.bar(time) },
        { title: "P&L", class: "number", cell: ({ pnl }) => profit(pnl) },
        { title: "VaR", class: "number", cell: (point) => money(point.var) },
        { title: "ES", class: "number wide", cell: ({ es }) => money(es) },
        { title: "Beyond VaR", class: "number wide", cell: (point) => money(-point.pnl - point.var) },
        {
          title: "× VaR",
          class: "number",
          cell: (point) => twoDecimals(point.var > 0 ? -point.pnl / point.var : undefined),
        },
      ]}
    />
  );
}
