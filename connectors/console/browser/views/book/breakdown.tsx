import type { VNode } from "preact";
import type { BudgetReport } from "../../../../../src/engine/queries/reports.js";
import type { Contribution } from "../../../../../src/risk/budget.js";
import type { RiskSource } from "../../../../../src/risk/factor-budget.js";
import { money, profit, quantity, wholePercent } from "../../format/amounts.js";
import { type Desk, linkTo } from "../../live/desk.js";
import { type Answer, useAnswer } from "../../live/use-answer.js";
import { StatusBadge } from "../../parts/badge.js";
import { SignedBar } from "../../parts/bars.js";
import { Panel, useTimes } from "../../parts/layout.js";
import { type Column, Table } from "../../parts/table.js";

const FIRST_ROWS = 12;

const SOURCES: Readonly<Record<RiskSource, string>> = {
  price: "Prices",
  volatility: "Volatilities",
  rate: "Interest rates",
  spread: "Spreads",
  currency: "Currencies",
  time: "Time",
  other: "Several together",
};

function largestFirst<Part extends Contribution>(parts: readonly Part[]): Part[] {
  return parts.toSorted((a, b) => Math.abs(b.var) - Math.abs(a.var));
}

function shareColumns(parts: readonly Contribution[]): Column<Contribution>[] {
  const widest = parts.reduce((most, part) => Math.max(most, Math.abs(part.var)), Number.MIN_VALUE);
  return [
    { title: "VaR", class: "number", cell: (part) => money(part.var) },
    { title: "Share", class: "number", cell: ({ share }) => wholePercent(share.var) },
    { title: "", class: "stretch", cell: (part) => <SignedBar share={part.var / widest} /> },
    { title: "ES", class: "number wide", cell: ({ es }) => money(es) },
  ];
}

interface ContributionsProps {
  readonly desk: Desk;
  readonly answer: Answer<BudgetReport>;
  /** How many positions the answer lists, if not all. */
  readonly top: number | undefined;
  /** Where the split by kind of factor is too costly to be read unasked. */
  readonly onSplit: (() => void) | undefined;
}

export function Contributions({ desk, answer: { data, fault }, top, onSplit }: ContributionsProps): VNode {
  const { contributions = [], children = [], factors = [] } = data ?? {};
  return (
    <Panel title="Contributions" aside={data && <StatusBadge {...data} />} fault={fault}>
      {onSplit && (
        <button type="button" class="more" onClick={onSplit}>
          Split by kind of factor
        </button>
      )}
      {factors.length > (top ? 0 : 1) && (
        <Table
          rows={factors}
          columns={[{ title: "Kind of factor", cell: ({ kind }) => SOURCES[kind] }, ...shareColumns(factors)]}
        />
      )}
      {children.length > 0 && (
        <Table
          rows={largestFirst(children)}
          first={FIRST_ROWS}
          columns={[
            {
              title: "Book",
              class: "wraps",
              cell: ({ portfolio }) =>
                portfolio === data?.portfolio ? (
                  "Its own positions"
                ) : (
                  <a href={linkTo(desk, "book", { portfolio })}>{portfolio}</a>
                ),
            },
            ...shareColumns(children),
          ]}
        />
      )}
      <Table
        rows={data && largestFirst(contributions)}
        first={FIRST_ROWS}
        empty={data?.status === "ok" ? "The book holds nothing." : "There is no figure to break down yet."}
        columns={[
          { title: "Position", cell: ({ symbol }) => symbol },
          { title: "Quantity", class: "number wide", cell: (position) => quantity(position.quantity) },
          ...shareColumns(contributions),
          { title: "Effect of closing", class: "number wide", cell: ({ incrementalVar }) => profit(-incrementalVar) },
        ]}
      />
      {contributions.length > 0 && (
        <p class="hint">
          {top ? `These are the ${top} largest. All parts` : "The parts"} add up to a VaR of {money(data?.var)}. A
          negative part is a hedge.
        </p>
      )}
    </Panel>
  );
}

export function Stress({ desk: { stream, series } }: { desk: Desk }): VNode {
  const times = useTimes();
  const { data, fault } = useAnswer(stream, "stress", { portfolio: series.portfolio }, ["figures"]);
  const rows = data && [
    ...data.scenarios,
    ...data.worstBars.map(({ time, pnl }) => ({ name: `${times.bar(time)} again`, pnl })),
  ];
  const widest = Math.max(Number.MIN_VALUE, ...(rows ?? []).map(({ pnl = 0 }) => Math.abs(pnl)));
  return (
    <Panel title="Stress" aside={data && <StatusBadge {...data} />} fault={fault}>
      <Table
        rows={rows}
        empty="There is no named scenario, and no past bar yet."
        columns={[
          { title: "Scenario", cell: ({ name }) => name },
          { title: "P&L", class: "number", cell: ({ pnl }) => profit(pnl) },
          { title: "", class: "stretch", cell: ({ pnl = 0 }) => <SignedBar share={pnl / widest} /> },
        ]}
      />
      {data?.scenarios.map(
        ({ name, omission }) =>
          omission && (
            <p key={name} class="notice doubt">
              In {name}, {omission}.
            </p>
          ),
      )}
      {Boolean(data?.worstBars.length) && (
        <p class="hint">The dated rows are the past bars that would cost today's positions most.</p>
      )}
    </Panel>
  );
}
