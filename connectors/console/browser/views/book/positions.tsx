import type { VNode } from "preact";
import type { PositionReport, PositionsReport } from "../../../../../src/engine/queries/reports.js";
import { money, price, profit, quantity } from "../../format/amounts.js";
import { MEASURES } from "../../format/words.js";
import type { Desk } from "../../live/desk.js";
import { useAnswer } from "../../live/use-answer.js";
import { StatusBadge } from "../../parts/badge.js";
import { Panel } from "../../parts/layout.js";
import { type Column, Table } from "../../parts/table.js";
import { KeyRates } from "./key-rates.js";

const FIRST_ROWS = 12;
const NAMES = ["delta", "gamma", "vega", "theta", "dv01", "spreadDv01"] as const;
type Name = (typeof NAMES)[number];

/** A position, or without a symbol the book's totals. */
type Row = Partial<PositionReport> & Pick<PositionReport, "sensitivities">;

export function Positions({ desk: { stream, series } }: { desk: Desk }): VNode {
  const { data, fault } = useAnswer(stream, "positions", { portfolio: series.portfolio }, ["figures"]);
  // A book of shares needs no columns of zeros.
  const names = NAMES.filter((name) =>
    data?.positions.some(({ sensitivities, value }) => value !== undefined && sensitivities[name] !== 0),
  );
  return (
    <>
      <Panel title="Positions" aside={data && <StatusBadge {...data} />} fault={fault}>
        <Table
          rows={data && rowsOf(data)}
          first={FIRST_ROWS}
          empty="The book holds nothing."
          columns={columnsOf(names)}
        />
        {data && names.length > 0 && (
          <p class="hint">
            {names.map((name) => `${MEASURES[name]}: ${data.currency} ${data.units[name]}.`).join(" ")}
          </p>
        )}
      </Panel>
      {data && <KeyRates report={data} fault={fault} />}
    </>
  );
}

/** The totals come first, as the last rows may not be shown. */
function rowsOf({ positions, value, dayPnl, sensitivities }: PositionsReport): Row[] {
  const largestFirst = positions.toSorted((a, b) => Math.abs(b.value ?? 0) - Math.abs(a.value ?? 0));
  return positions.length === 0 ? [] : [{ value, dayPnl, sensitivities }, ...largestFirst];
}

function columnsOf(names: readonly Name[]): Column<Row>[] {
  const amount = (title: string, text: (row: Row) => string, classes: string = "number"): Column<Row> => ({
    title,
    class: classes,
    cell: (row) => (row.symbol === undefined ? <b>{text(row)}</b> : text(row)),
  });
  const inUnits = ({ symbol, underlying, sensitivities: { deltaUnits } }: Row): VNode | false =>
    deltaUnits !== undefined &&
    underlying !== symbol && <span class="caption">{`${money(deltaUnits)} ${underlying}`}</span>;
  return [
    { title: "Position", class: "wraps", cell: nameOf },
    amount("Quantity", (row) => (row.symbol === undefined ? "" : quantity(row.quantity)), "number wide"),
    amount("Price", (row) => (row.symbol === undefined ? "" : price(row.price)), "number wide"),
    amount("Value", ({ value }) => money(value)),
    amount("Day P&L", ({ dayPnl }) => profit(dayPnl)),
    ...names.map((name): Column<Row> => {
      const column = amount(MEASURES[name], ({ sensitivities }) => money(sensitivities[name]));
      return name === "delta"
        ? {
            ...column,
            cell: (row) => (
              <>
                {column.cell(row)}
                {inUnits(row)}
              </>
            ),
          }
        : column;
    }),
  ];
}

function nameOf({ symbol, status, reason, expired, quantity: held }: Row): VNode {
  if (status === undefined) return <b>Whole book</b>;
  return (
    <>
      {symbol} <StatusBadge status={status} reason={reason} />
      {(expired || held === 0) && <span class="caption">{expired ? "Expired" : "Closed today"}</span>}
    </>
  );
}
