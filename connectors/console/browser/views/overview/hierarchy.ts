import type { RiskEvent } from "../../../../../src/engine/events.js";
import type { BookLight, LimitReport } from "../../../../../src/engine/queries/reports.js";
import { groupBy } from "../../../group-by.js";

export interface BookFacts {
  readonly name: string;
  readonly parent?: string;
  readonly figure?: RiskEvent;
  /** The most pressing of its limits. */
  readonly limit?: LimitReport;
  readonly light?: BookLight;
}

export interface BookRow extends BookFacts {
  readonly depth: number;
  readonly hasChildren: boolean;
  readonly isCollapsed: boolean;
}

export interface Filter {
  readonly search: string;
  readonly onlyTroubled: boolean;
  readonly collapsed: ReadonlySet<string>;
}

const LEVEL_RANKS = { ok: 0, unknown: 1, warning: 2, critical: 3 };
const NAMES = new Intl.Collator("en", { numeric: true });

export function byUrgency(a: LimitReport, b: LimitReport): number {
  return LEVEL_RANKS[b.level] - LEVEL_RANKS[a.level] || (b.utilization ?? 0) - (a.utilization ?? 0);
}

/** Higher is worse, and 0 needs no attention. */
function troubleOf({ figure, limit, light }: BookFacts): number {
  if (limit?.level === "critical") return 5;
  if (limit?.level === "warning") return 4;
  if (figure?.status !== "ok" || limit?.level === "unknown") return 3;
  if (light?.zone === "red" || light?.firing) return 2;
  return light?.zone === "yellow" ? 1 : 0;
}

/** Use of a limit counts in whole tenths, so that rows do not swap places on every bar. */
function scoreOf(book: BookFacts): number {
  return 100 * troubleOf(book) + Math.min(99, Math.max(0, Math.floor(10 * (book.limit?.utilization ?? 0))));
}

/** Each book under its parent, with the branch that holds the worst book first. A match brings its parents along. */
export function rowsOf(books: readonly BookFacts[], { search, onlyTroubled, collapsed }: Filter): BookRow[] {
  const children = groupBy(books, ({ parent }) => parent);
  const wanted = search.trim().toLowerCase();
  const isFiltered = wanted !== "" || onlyTroubled;
  const below = (parent: string | undefined, depth: number): { score: number; rows: BookRow[] } => {
    const branches = (children.get(parent) ?? [])
      .map((book) => {
        const rest = below(book.name, depth + 1);
        const isMatch = book.name.toLowerCase().includes(wanted) && (!onlyTroubled || troubleOf(book) > 0);
        const isCollapsed = !isFiltered && collapsed.has(book.name);
        const row = { ...book, depth, hasChildren: !isFiltered && rest.rows.length > 0, isCollapsed };
        const rows = isMatch || rest.rows.length > 0 ? [row, ...(isCollapsed ? [] : rest.rows)] : [];
        return { name: book.name, score: Math.max(scoreOf(book), rest.score), rows };
      })
      .sort((a, b) => b.score - a.score || NAMES.compare(a.name, b.name));
    return { score: branches[0]?.score ?? 0, rows: branches.flatMap(({ rows }) => rows) };
  };
  return below(undefined, 0).rows;
}
