import type { VNode } from "preact";
import type { IncidentReport, TradeReport } from "../../../../../src/engine/queries/reports.js";
import { exact } from "../../format/amounts.js";
import { capitalised } from "../../format/words.js";
import { type Desk, linkTo, may } from "../../live/desk.js";
import { Badge, type Tone } from "../../parts/badge.js";
import { useTimes } from "../../parts/layout.js";
import { Cells, type Column, Headings } from "../../parts/table.js";
import { type Amendment, hasTerms, isLiveFill, priceOf, sideOf } from "./amendment.js";
import { TradeLink } from "./trade-link.js";
import { isInDoubt, TradeNotes } from "./trade-notes.js";

const TONES: Readonly<Record<TradeReport["state"], Tone>> = {
  pending: "quiet",
  booked: "good",
  cancelled: "quiet",
  corrected: "quiet",
  unmatched: "warning",
  ignored: "quiet",
};

interface TradeTableProps {
  readonly desk: Desk;
  readonly trades: readonly TradeReport[];
  readonly incidents: readonly IncidentReport[];
  onAmend(amendment: Amendment): void;
}

export function TradeTable({ desk, trades, incidents, onAmend }: TradeTableProps): VNode {
  const times = useTimes();
  const columns: Column<TradeReport>[] = [
    {
      title: "Time",
      class: "when",
      cell: ({ kind, time, received }) => (
        <>
          {times.moment(time ?? received)}{" "}
          {!time && kind === "correction" && <span class="caption">counts from the trade's time</span>}
          {time && times.moment(time) !== times.moment(received) && (
            <span class="caption">received {times.moment(received)}</span>
          )}
        </>
      ),
    },
    {
      title: "Id",
      class: "name id",
      cell: ({ id, sender }) => (
        <>
          <TradeLink desk={desk} id={id} /> <span class="caption">from {sender}</span>
        </>
      ),
    },
    {
      title: "Book",
      class: "name",
      cell: ({ portfolio }) => <a href={linkTo(desk, "book", { portfolio })}>{portfolio}</a>,
    },
    { title: "Trade", class: "term", cell: (trade) => (hasTerms(trade) ? sideOf(trade) : capitalised(trade.kind)) },
    { title: "Quantity", class: "term number", cell: (trade) => hasTerms(trade) && exact(Math.abs(trade.quantity)) },
    { title: "Symbol", class: "term", cell: (trade) => hasTerms(trade) && trade.symbol },
    { title: "Price", class: "term number price", cell: (trade) => hasTerms(trade) && priceOf(trade) },
    {
      title: "State",
      class: "state",
      cell: (trade) => <Badge tone={isInDoubt(trade) ? "doubt" : TONES[trade.state]}>{capitalised(trade.state)}</Badge>,
    },
    {
      title: "Notes",
      class: "prose notes",
      cell: (trade) => <TradeNotes desk={desk} trade={trade} incidents={incidents} />,
    },
  ];
  if (may(desk, "trade"))
    columns.push({
      title: "Amend",
      class: "number actions",
      cell: (fill) =>
        isLiveFill(fill) && (
          <>
            <button type="button" onClick={() => onAmend({ kind: "correction", fill })}>
              Correct…
            </button>{" "}
            <button type="button" onClick={() => onAmend({ kind: "cancel", fill })}>
              Cancel…
            </button>
          </>
        ),
    });
  return (
    <div class="scroller">
      <table class="blotter">
        <Headings columns={columns} />
        <tbody>
          {trades.map((trade) => (
            // By id, so that a button with the focus stays with its trade as new ones arrive.
            <tr key={trade.id} class={isInDoubt(trade) ? "doubted" : trade.state}>
              <Cells columns={columns} row={trade} />
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
