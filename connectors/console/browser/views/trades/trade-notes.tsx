import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { IncidentReport, TradeReport } from "../../../../../src/engine/queries/reports.js";
import { computed, counted, difference, exact } from "../../format/amounts.js";
import { capitalised, incidentName } from "../../format/words.js";
import { type Desk, linkTo } from "../../live/desk.js";
import { Table } from "../../parts/table.js";
import { isLiveFill } from "./amendment.js";
import { TradeLink } from "./trade-link.js";

const FIRST_ROWS = 5;

export function isInDoubt(trade: TradeReport): boolean {
  return isLiveFill(trade) && trade.doubt !== undefined && trade.doubt.acknowledgedBy === undefined;
}

interface NotesProps {
  readonly desk: Desk;
  readonly trade: TradeReport;
  readonly incidents: readonly IncidentReport[];
}

/** What a trade amends or was amended by, what is wrong with it, and the incidents that name it. */
export function TradeNotes({ desk, trade, incidents }: NotesProps): VNode {
  const { id, state, cancels, corrects, amendedBy, doubt, positions, differences = [] } = trade;
  const target = cancels ?? corrects;
  const named = incidents.filter((incident) => incident.id === doubt?.incident || incident.trades?.includes(id));
  return (
    <>
      {target !== undefined && (
        <p>
          {cancels === undefined ? "Corrects" : "Cancels"} <TradeLink desk={desk} id={target} />
          {state === "unmatched" &&
            `, which has not come${corrects === undefined ? "" : ", so it counts as a new trade"}`}
        </p>
      )}
      {amendedBy !== undefined && (
        <p>
          {capitalised(state)} by <TradeLink desk={desk} id={amendedBy} />
        </p>
      )}
      {state === "ignored" && <p>Older than a snapshot, so it changes no position</p>}
      <Doubt trade={trade} />
      {positions && <Positions positions={positions} />}
      {differences.length > 0 && <Differences differences={differences} />}
      {named.length > 0 && (
        <p class="links">
          {named.map((incident) => (
            <a key={incident.id} href={linkTo(desk, "incidents", { incident: incident.id })}>
              Incident: {incidentName(incident).toLowerCase()}
              {incident.state === "resolved" && ", resolved"}
            </a>
          ))}
        </p>
      )}
    </>
  );
}

function Doubt({ trade }: { trade: TradeReport }): VNode | null {
  if (!trade.doubt) return null;
  const { market, counted: countedPrice, acknowledgedBy } = trade.doubt;
  return isInDoubt(trade) ? (
    <p>
      <b class="flag doubt">Price in doubt:</b> the market was at {computed(market)}. It counts at{" "}
      {computed(countedPrice)} until it is corrected or its incident is acknowledged.
    </p>
  ) : (
    <p>
      The market was at {computed(market)}.
      {acknowledgedBy !== undefined && ` The price was acknowledged by ${acknowledgedBy}.`}
    </p>
  );
}

function Positions({ positions }: { positions: Readonly<Record<string, number>> }): VNode {
  const [isOpen, setOpen] = useState(false);
  const rows = Object.entries(positions);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>States {counted(rows.length, "position")}</summary>
      {isOpen && (
        <Table
          rows={rows}
          first={4 * FIRST_ROWS}
          empty="The book holds nothing."
          columns={[
            { title: "Symbol", cell: ([symbol]) => symbol },
            { title: "Quantity", class: "number", cell: ([, quantity]) => exact(quantity) },
          ]}
        />
      )}
    </details>
  );
}

function Differences({ differences }: { differences: NonNullable<TradeReport["differences"]> }): VNode {
  return (
    <>
      <p>
        <b class="flag warning">{counted(differences.length, "difference")} from the book</b>
      </p>
      <Table
        rows={differences}
        first={FIRST_ROWS}
        columns={[
          { title: "Symbol", cell: ({ symbol }) => symbol },
          { title: "Held", class: "number", cell: ({ held }) => computed(held) },
          { title: "Stated", class: "number", cell: ({ stated }) => exact(stated) },
          { title: "Difference", class: "number", cell: ({ held, stated }) => <b>{difference(stated - held)}</b> },
        ]}
      />
    </>
  );
}
