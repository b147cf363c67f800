import type { VNode } from "preact";
import { alarmsIn } from "../../../../src/backtest/alarm-count.js";
import type { Assessment } from "../../../../src/backtest/assessment.js";
import type { Finding } from "../../../../src/backtest/finding.js";
import type { BacktestSummary } from "../../../../src/backtest/running-backtest.js";
import { TEST_NAMES, TEST_TITLES } from "../../../../src/backtest/test-names.js";
import { count, counted, oneDecimal, percent, pValue, threeDecimals } from "../format/amounts.js";
import { capitalised } from "../format/words.js";
import { Badge, LightBadge, type Tone } from "../parts/badge.js";
import { Tile } from "../parts/layout.js";
import { Table } from "../parts/table.js";

const TONES: Readonly<Record<Finding["result"], Tone>> = {
  rejected: "critical",
  "not rejected": "good",
  "not testable": "quiet",
  "not computed": "quiet",
};

export function ResultBadge({ result }: Pick<Finding, "result">): VNode {
  return <Badge tone={TONES[result]}>{capitalised(result)}</Badge>;
}

export function rateOf({ observations, violations }: Pick<Assessment, "observations" | "violations">): string {
  return percent(observations > 0 ? violations / observations : undefined);
}

function standingAlarm({ var: ofVar, es, caution }: BacktestSummary["sequential"]): string | undefined {
  if (ofVar.firing || es.firing) return "One stands";
  return caution.firing ? "Too cautious" : undefined;
}

export function BacktestTiles({ backtest }: { backtest: BacktestSummary & { rolling?: Assessment } }): VNode {
  const { observations, violations, expectedViolations, unscored, fromHistory, rolling, sequential } = backtest;
  const standing = standingAlarm(sequential);
  const asides = [
    ...(fromHistory > 0 ? [`${count(fromHistory)} from the history`] : []),
    ...(unscored > 0 ? [`${count(unscored)} more not scored`] : []),
  ];
  return (
    <dl class="tiles">
      <Tile label="Outcomes" value={count(observations)} note={asides.length > 0 && asides.join("; ")} />
      <Tile
        label="Violations"
        value={count(violations)}
        note={observations > 0 && `${rateOf(backtest)}; ${oneDecimal(expectedViolations)} expected`}
      />
      {rolling && (
        <Tile
          label="Traffic light"
          value={<LightBadge {...rolling.trafficLight} />}
          note={
            observations > 0 && `${counted(rolling.violations, "violation")} in the last ${count(rolling.observations)}`
          }
        />
      )}
      <Tile
        label="Sequential alarms"
        value={count(alarmsIn(sequential))}
        note={`${standing ?? "None stands"}; threshold ${count(sequential.threshold)}`}
        tone={standing !== undefined && "warning"}
      />
    </dl>
  );
}

type Row = Finding & { readonly title: string };

/** The e-processes go with the tests since the start, as they have no window. */
export function TestTable({ of }: { of: Assessment & Partial<Pick<BacktestSummary, "sequential">> }): VNode {
  const { tests, sequential, observations } = of;
  const rows: Row[] = TEST_NAMES.map((name) => ({ title: TEST_TITLES[name], ...tests[name] }));
  if (sequential)
    rows.push(
      { title: "Sequential, VaR", ...sequential.var.evidence },
      { title: "Sequential, ES", ...sequential.es.evidence },
      { title: "Sequential, caution", ...sequential.caution.evidence },
    );
  return (
    <Table
      rows={observations > 0 ? rows : []}
      empty="There are no outcomes to test yet."
      columns={[
        { title: "Test", class: "wraps", cell: ({ title }) => title },
        { title: "Result", cell: ({ result }) => <ResultBadge result={result} /> },
        {
          title: "In plain words",
          class: "prose",
          cell: ({ verdict }) => capitalised(verdict.replace(/^(Rejected|Not testable|Not computed): /, "")),
        },
        { title: "Statistic", class: "number wide", cell: ({ statistic }) => threeDecimals(statistic) },
        { title: "p-value", class: "number wide", cell: (row) => pValue(row.pValue) },
      ]}
    />
  );
}
