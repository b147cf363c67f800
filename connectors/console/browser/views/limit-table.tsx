import type { VNode } from "preact";
import type { LimitReport } from "../../../../src/engine/queries/reports.js";
import { formatOfMeasure } from "../format/amounts.js";
import { measureName } from "../format/words.js";
import { type Desk, linkTo } from "../live/desk.js";
import { LevelBadge, StatusBadge } from "../parts/badge.js";
import { Usage } from "../parts/bars.js";
import { Table } from "../parts/table.js";
import { byUrgency } from "./overview/hierarchy.js";

interface LimitTableProps {
  readonly desk: Desk;
  readonly limits: readonly LimitReport[] | undefined;
  readonly empty: string;
}

/** Each limit links to the series that it measures, where it is drawn. */
export function LimitTable({ desk, limits, empty }: LimitTableProps): VNode {
  const name = (limit: LimitReport): VNode => {
    const { id, portfolio, model, confidence, horizon } = limit;
    return (
      <>
        <a href={linkTo(desk, "book", { portfolio, model, confidence, horizon })}>{id}</a>
        <span class="caption">{measureName(limit)}</span>
        {limit.notes?.map((note) => (
          <span key={note} class="caption">
            {note}
          </span>
        ))}
      </>
    );
  };
  return (
    <Table
      rows={limits?.toSorted(byUrgency)}
      first={10}
      empty={empty}
      columns={[
        { title: "Limit", class: "wraps", cell: name },
        {
          title: "Status",
          class: "status",
          cell: (limit) => (
            <>
              {limit.level !== "unknown" && <LevelBadge {...limit} />}
              <StatusBadge {...limit} />
            </>
          ),
        },
        { title: "Now", class: "number wide", cell: ({ measure, value }) => formatOfMeasure(measure)(value) },
        {
          title: "Maximum",
          class: "number",
          cell: ({ measure, max, configuredMax }) => (
            <>
              {formatOfMeasure(measure)(max)}
              {max !== configuredMax && <span class="caption">usually {formatOfMeasure(measure)(configuredMax)}</span>}
            </>
          ),
        },
        { title: "Used", class: "limit", cell: (limit) => <Usage {...limit} /> },
      ]}
    />
  );
}
