import type { VNode } from "preact";
import type { SeriesKey } from "../../../../../src/engine/events.js";
import { OutcomeChart } from "../../charts/outcome-chart.js";
import { counted } from "../../format/amounts.js";
import type { Answers } from "../../live/api.js";
import type { Desk } from "../../live/desk.js";
import type { Answer } from "../../live/use-answer.js";
import { Empty, LOADING, Panel } from "../../parts/layout.js";

interface HistoryProps {
  readonly desk: Desk;
  readonly series: SeriesKey;
  readonly answer: Answer<Answers["history"]>;
}

/** A limit is drawn only on the series that it measures. */
export function History({ desk, series, answer: { data, fault } }: HistoryProps): VNode {
  const parts = ["portfolio", "model", "confidence", "horizon"] as const;
  const limits = desk.limits.data?.limits.filter((limit) => parts.every((part) => limit[part] === series[part]));
  const length = data?.outcomes.length ?? 0;
  const violations = data?.outcomes.filter(({ violation }) => violation).length ?? 0;
  return (
    <Panel
      title={`P&L of ${series.portfolio} against VaR and ES`}
      aside={length > 0 && `${counted(violations, "violation")} in the last ${counted(length, "outcome")}`}
      fault={fault}
    >
      {data ? (
        <OutcomeChart outcomes={data.outcomes} forecast={desk.stream.figure(series)} limits={limits} />
      ) : (
        <Empty>{LOADING}</Empty>
      )}
    </Panel>
  );
}
