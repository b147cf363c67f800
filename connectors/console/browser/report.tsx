import { render, type VNode } from "preact";
import type { ReportData, ReportSeries, SummaryRow } from "../report-data.js";
import { RankingTable, TimeOfDayTable, ViolationTable } from "./backtest/tables.js";
import { BacktestTiles, ResultBadge, rateOf, TestTable } from "./backtest/tests.js";
import { EvidenceChart } from "./charts/evidence-chart.js";
import { OutcomeChart } from "./charts/outcome-chart.js";
import { count, oneDecimal, pValue } from "./format/amounts.js";
import { Times } from "./format/times.js";
import { seriesName } from "./format/words.js";
import { LightBadge } from "./parts/badge.js";
import { Panel, TimesContext } from "./parts/layout.js";
import { Table } from "./parts/table.js";

function Report({ subject, summary, series, rankings, settings, notes }: ReportData): VNode {
  return (
    <main>
      <header>
        <p class="brand">Tailwatch backtest</p>
        <h1>{subject}</h1>
      </header>
      <Panel title="Summary">
        <Summary rows={summary} />
        {notes.map((note) => (
          <p key={note} class="hint">
            {note}
          </p>
        ))}
      </Panel>
      {rankings.map((ranking) => {
        const name = seriesName(ranking);
        const rivals = series.filter(({ key }) => seriesName({ ...key, model: undefined }) === name);
        return (
          <Panel key={name} title={`Ranking: ${name}`}>
            <RankingTable
              ranking={ranking}
              backtestOf={(model) => rivals.find(({ key }) => key.model === model)?.backtest}
            />
          </Panel>
        );
      })}
      {series.map((one) => (
        <Series key={seriesName(one.key)} series={one} />
      ))}
      <Panel title="Settings">
        <Table
          rows={settings}
          columns={[
            { title: "Setting", class: "wraps", cell: ([name]) => name },
            { title: "Value", class: "prose", cell: ([, value]) => value },
          ]}
        />
      </Panel>
    </main>
  );
}

function Summary({ rows }: { rows: readonly SummaryRow[] }): VNode {
  return (
    <>
      <Table
        rows={rows}
        empty="Nothing was forecast."
        columns={[
          { title: "Series", class: "prose", cell: seriesName },
          { title: "Outcomes", class: "number wide", cell: ({ observations }) => count(observations) },
          { title: "Violations", class: "number wide", cell: ({ violations }) => count(violations) },
          { title: "Expected", class: "number wide", cell: ({ expectedViolations }) => oneDecimal(expectedViolations) },
          { title: "Rate", class: "number", cell: rateOf },
          { title: "Kupiec", cell: ({ kupiec }) => <ResultBadge {...kupiec} /> },
          { title: "p-value", class: "number wide", cell: ({ kupiec }) => pValue(kupiec.pValue) },
          { title: "Light", cell: ({ trafficLight }) => <LightBadge {...trafficLight} /> },
          { title: "Alarms", class: "number wide", cell: ({ alarms }) => count(alarms) },
        ]}
      />
      <p class="hint">The traffic light is of the last rolling window, and the rest of the whole run.</p>
    </>
  );
}

function Series({ series: { key, backtest, outcomes, stride, worst } }: { series: ReportSeries }): VNode {
  return (
    <article>
      <h1>{seriesName(key)}</h1>
      <BacktestTiles backtest={backtest} />
      <Panel title="P&L against VaR and ES">
        <OutcomeChart outcomes={outcomes} />
        {stride > 1 && (
          <p class="hint">
            Each point is the worst of {count(stride)} outcomes, so gains are under-represented and a mark may stand for
            several violations. The tests use every outcome.
          </p>
        )}
      </Panel>
      <Panel title="Tests, on the whole run">
        <TestTable of={backtest} />
      </Panel>
      <Panel title="Sequential evidence">
        <EvidenceChart outcomes={outcomes} />
      </Panel>
      <Panel title="Worst violations">
        <ViolationTable violations={worst} />
      </Panel>
      {backtest.byTimeOfDay.length > 1 && (
        <Panel title="Coverage by time of day">
          <TimeOfDayTable slots={backtest.byTimeOfDay} confidence={key.confidence} />
        </Panel>
      )}
    </article>
  );
}

const data: ReportData = JSON.parse(document.getElementById("data")?.textContent ?? "");
document.title = `Backtest of ${data.subject}`;
render(
  <TimesContext.Provider value={new Times(data.clock)}>
    <Report {...data} />
  </TimesContext.Provider>,
  document.getElementById("root") ?? document.body,
);
