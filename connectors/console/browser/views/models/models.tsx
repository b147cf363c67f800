import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { RankingTable, TimeOfDayTable } from "../../backtest/tables.js";
import { BacktestTiles, TestTable } from "../../backtest/tests.js";
import { EvidenceChart } from "../../charts/evidence-chart.js";
import type { Answers } from "../../live/api.js";
import type { Desk } from "../../live/desk.js";
import { useAnswer } from "../../live/use-answer.js";
import { Empty, LOADING, Panel } from "../../parts/layout.js";
import { Choice, Heading } from "../switches.js";
import { LastFit } from "./last-fit.js";
import { Moments } from "./moments.js";

type Scope = "start" | "window";

const SCOPES: readonly [Scope, string][] = [
  ["start", "since the start"],
  ["window", "in the rolling window"],
];

export function Models({ desk }: { desk: Desk }): VNode {
  const { stream, series } = desk;
  const { portfolio, model } = series;
  const [scope, setScope] = useState<Scope>("start");
  const query = { ...series, model: undefined, simulate: scope === "window" };
  const { data, fault } = useAnswer(stream, "backtests", query, ["figures"]);
  const history = useAnswer(stream, "history", { ...series }, ["figures"]);
  const report = useAnswer(stream, "model", { portfolio, model }, ["figures"]);
  const backtestOf = (name: string): Answers["backtests"]["backtests"][number] | undefined =>
    data?.backtests.find((other) => other.model === name);
  const backtest = backtestOf(model);
  const assessment = scope === "start" ? backtest : backtest?.rolling;
  const ranking = data?.rankings[0];
  return (
    <>
      <Heading desk={desk} title={`Model ${model} on ${portfolio}`} />
      {backtest && <BacktestTiles backtest={backtest} />}
      <div class="columns">
        <div class="stack">
          <Panel title="Official model and challengers" fault={fault}>
            {ranking ? (
              <RankingTable ranking={ranking} backtestOf={backtestOf} />
            ) : (
              <Empty>
                {data ? "There is one model. Add another under models in the config to compare them." : LOADING}
              </Empty>
            )}
          </Panel>
          <Panel
            title="Tests"
            aside={<Choice<Scope> label="Outcomes" value={scope} choices={SCOPES} onChoose={setScope} />}
            fault={fault}
          >
            {assessment ? (
              <TestTable of={assessment} />
            ) : (
              <Empty>{data ? "The windows are too long to test while the monitor runs." : LOADING}</Empty>
            )}
          </Panel>
        </div>
        <div class="stack">
          <Panel title="Sequential evidence" fault={history.fault}>
            {history.data ? <EvidenceChart outcomes={history.data.outcomes} /> : <Empty>{LOADING}</Empty>}
          </Panel>
          <Moments {...report} />
          <LastFit {...report} />
          {assessment && assessment.byTimeOfDay.length > 0 && (
            <Panel title="Coverage by time of day" fault={fault}>
              <TimeOfDayTable slots={assessment.byTimeOfDay} confidence={series.confidence} />
            </Panel>
          )}
        </div>
      </div>
    </>
  );
}
