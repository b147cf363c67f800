import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { groupBy } from "../../../group-by.js";
import { count, counted } from "../../format/amounts.js";
import { type Desk, linkTo } from "../../live/desk.js";
import { useAnswer } from "../../live/use-answer.js";
import { Empty, LOADING, Panel, Tile } from "../../parts/layout.js";
import { FigureTiles } from "../book/figure-tiles.js";
import { History } from "../book/history.js";
import { IncidentList } from "../incidents/incident-list.js";
import { Heading } from "../switches.js";
import { BookTable } from "./book-table.js";
import { type BookFacts, byUrgency, rowsOf } from "./hierarchy.js";

export function Overview({ desk }: { desk: Desk }): VNode {
  const { stream, settings, series, limits, incidents } = desk;
  const lights = useAnswer(stream, "traffic-lights", { ...series, portfolio: undefined }, ["figures"]);
  const limitsOf = groupBy(limits.data?.limits.toSorted(byUrgency) ?? [], ({ portfolio }) => portfolio);
  const lightOf = new Map(lights.data?.lights.map((light) => [light.portfolio, light]));
  const books = settings.portfolios.map(
    ({ name, parent }): BookFacts => ({
      name,
      parent,
      figure: stream.figure({ ...series, portfolio: name }),
      limit: limitsOf.get(name)?.[0],
      light: lightOf.get(name),
    }),
  );
  const tops = books.filter(({ parent }) => parent === undefined);
  // VaRs do not add up, so there is a total only where one book holds all the others.
  const top = tops.length === 1 ? tops[0] : undefined;
  return (
    <>
      {" "}
      <Heading desk={desk} title="Overview" />
      <Totals desk={desk} books={books} top={top} />
      <div class="columns lopsided">
        <div class="stack">
          <Books desk={desk} books={books} fault={limits.fault ?? lights.fault} />
          {top && <TopHistory desk={desk} portfolio={top.name} />}
        </div>
        <Panel
          title="Open incidents"
          aside={<a href={linkTo(desk, "incidents")}>All incidents</a>}
          fault={incidents.fault}
        >
          <IncidentList desk={desk} incidents={incidents.data?.incidents} empty="No incident is open." />
        </Panel>
      </div>
    </>
  );
}

function TopHistory({ desk, portfolio }: { desk: Desk; portfolio: string }): VNode {
  const series = { ...desk.series, portfolio };
  return <History desk={desk} series={series} answer={useAnswer(desk.stream, "history", series, ["figures"])} />;
}

function Totals({ desk, books, top }: { desk: Desk; books: readonly BookFacts[]; top?: BookFacts }): VNode {
  const limits = desk.limits.data?.limits;
  const [breaches, warnings, unknown] = ["critical", "warning", "unknown"].map(
    (wanted) => limits?.filter(({ level }) => level === wanted).length,
  );
  const doubtful = books.filter(({ figure }) => figure?.status !== "ok").length;
  return (
    <dl class="tiles">
      <Tile
        label="Limits in breach"
        value={count(breaches)}
        note={limits && `of ${count(limits.length)}${unknown ? `; ${count(unknown)} unknown` : ""}`}
        tone={breaches ? "critical" : Boolean(unknown) && "doubt"}
      />
      <Tile label="Limits in warning" value={count(warnings)} tone={Boolean(warnings) && "warning"} />
      <Tile
        label="Books in doubt"
        value={count(doubtful)}
        note={doubtful > 0 ? "stale, incomplete or in warm-up" : `of ${count(books.length)}`}
        tone={doubtful > 0 && "doubt"}
      />
      {top && <FigureTiles figure={top.figure} book={top.name} />}
    </dl>
  );
}

function Books({ desk, books, fault }: { desk: Desk; books: readonly BookFacts[]; fault?: string }): VNode {
  const [search, setSearch] = useState("");
  const [onlyTroubled, setOnlyTroubled] = useState(false);
  const [collapsed, setCollapsed] = useState<ReadonlySet<string>>(new Set());
  const rows = rowsOf(books, { search, onlyTroubled, collapsed });
  const toggle = (name: string): void => {
    const next = new Set(collapsed);
    if (!next.delete(name)) next.add(name);
    setCollapsed(next);
  };
  const filters = (
    <>
      <label class="check">
        <input type="checkbox" checked={onlyTroubled} onChange={() => setOnlyTroubled(!onlyTroubled)} />
        Needs attention
      </label>
      <input
        type="search"
        aria-label="Search books"
        placeholder={`Search ${counted(books.length, "book")}`}
        value={search}
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
      />
    </>
  );
  // Without its limits, a book in breach would read as one that has none.
  const isKnown = desk.limits.data !== undefined;
  return (
    <Panel title="Books, worst first" aside={filters} fault={fault}>
      {isKnown && rows.length > 0 ? (
        <BookTable key={`${onlyTroubled} ${search}`} desk={desk} rows={rows} onToggle={toggle} />
      ) : (
        <Empty>{isKnown ? "No book matches." : LOADING}</Empty>
      )}
    </Panel>
  );
}
