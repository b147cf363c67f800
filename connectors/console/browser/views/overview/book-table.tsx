import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { BEFORE_FIRST_BAR } from "../../../../../src/figures/status.js";
import { compact, count, money, profit, UNKNOWN } from "../../format/amounts.js";
import { measureName } from "../../format/words.js";
import { type Desk, linkTo } from "../../live/desk.js";
import { Badge, LevelBadge, LightBadge, StatusBadge } from "../../parts/badge.js";
import { Usage } from "../../parts/bars.js";
import { Cells, type Column, Headings } from "../../parts/table.js";
import type { BookRow } from "./hierarchy.js";

const ROW_PX = 38;
/** Rows above and below the window, so that scrolling and the Tab key always find one. */
const SPARE_ROWS = 8;
const MAX_INDENTS = 6;

interface BookTableProps {
  readonly desk: Desk;
  readonly rows: readonly BookRow[];
  onToggle(name: string): void;
}

/** Only the rows in sight are drawn, so that thousands cost no more than a screenful. */
export function BookTable({ desk, rows, onToggle }: BookTableProps): VNode {
  const [topRow, setTopRow] = useState(0);
  const length = Math.ceil(window.innerHeight / ROW_PX) + 2 * SPARE_ROWS;
  const first = Math.max(0, Math.min(topRow - SPARE_ROWS, rows.length - length));
  const shown = rows.slice(first, first + length);
  const columns: Column<BookRow>[] = [
    { title: "Book", class: "book", cell: (row) => <Name desk={desk} row={row} onToggle={onToggle} /> },
    ...FIGURES,
  ];
  const margins = {
    marginTop: `${first * ROW_PX}px`,
    marginBottom: `${(rows.length - first - shown.length) * ROW_PX}px`,
  };
  return (
    <div
      class="scroller books"
      onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / ROW_PX))}
    >
      <table aria-rowcount={rows.length + 1} style={margins}>
        <Headings columns={columns} />
        <tbody>
          {shown.map((row, i) => (
            <tr
              key={row.name}
              aria-rowindex={first + i + 2}
              class={`level-${row.limit?.level ?? "none"} ${row.figure?.status === "ok" ? "" : "doubtful"}`}
              style={{ height: `${ROW_PX}px` }}
            >
              <Cells columns={columns} row={row} />
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The columns keep their widths as it scrolls, so billions are shortened. */
function fitted(format: typeof money, amount: number | undefined): VNode {
  return <span title={format(amount)}>{Math.abs(amount ?? 0) < 1e9 ? format(amount) : compact(amount)}</span>;
}

const FIGURES: readonly Column<BookRow>[] = [
  { title: "Status", class: "status", cell: (row) => <BookStatus {...row} /> },
  { title: "Value", class: "number amount widest", cell: ({ figure }) => fitted(money, figure?.value) },
  { title: "Day P&L", class: "number amount wide", cell: ({ figure }) => fitted(profit, figure?.dayPnl) },
  { title: "VaR", class: "number amount", cell: ({ figure }) => <b>{fitted(money, figure?.var)}</b> },
  { title: "ES", class: "number amount wide", cell: ({ figure }) => fitted(money, figure?.es) },
  {
    title: "Tightest limit",
    class: "limit",
    cell: ({ limit }) =>
      limit && (
        <div title={`${limit.id}: ${measureName(limit)}`}>
          <Usage {...limit} />
          <span class="caption">{limit.id}</span>
        </div>
      ),
  },
  {
    title: "Backtest",
    class: "light wide",
    cell: ({ light }) =>
      light ? (
        <>
          <LightBadge zone={light.zone} />
          <span class="caption">
            {light.firing && <b>{light.tooCautious ? "Too cautious" : "Alarm"} · </b>}
            {light.observations > 0 && `${count(light.violations)} of ${count(light.observations)}`}
          </span>
        </>
      ) : (
        UNKNOWN
      ),
  },
];

function Name({ desk, row, onToggle }: Omit<BookTableProps, "rows"> & { row: BookRow }): VNode {
  const { name, depth, hasChildren, isCollapsed } = row;
  return (
    <div class="branch" style={{ "--depth": Math.min(depth, MAX_INDENTS) }}>
      {hasChildren && (
        <button
          type="button"
          aria-label={`Books under ${name}`}
          aria-expanded={!isCollapsed}
          onClick={() => onToggle(name)}
        />
      )}
      <a href={linkTo(desk, "book", { portfolio: name })} title={name}>
        {name}
      </a>
    </div>
  );
}

/** A doubt about the figure is never hidden behind the level of a limit, nor the other way round. */
function BookStatus({ figure, limit }: BookRow): VNode {
  const isOk = figure?.status === "ok";
  const isRaised = limit?.level === "critical" || limit?.level === "warning";
  return (
    <>
      {limit && (isOk || isRaised) && <LevelBadge {...limit} />}
      {!limit && isOk && <Badge tone="quiet">No limit</Badge>}
      <StatusBadge status={(figure ?? BEFORE_FIRST_BAR).status} reason={figure?.reason} />
      {isOk && figure.provisional && <span class="caption">provisional</span>}
    </>
  );
}
