import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { counted } from "../../format/amounts.js";
import { type Desk, type Filter, linkTo } from "../../live/desk.js";
import { useAnswer } from "../../live/use-answer.js";
import { Empty, LOADING, Panel, useTimes } from "../../parts/layout.js";
import { Choice, Heading } from "../switches.js";
import { AmendPanel } from "./amend-panel.js";
import type { Amendment } from "./amendment.js";
import { TradeTable } from "./trade-table.js";

const PAGE_TRADES = 50;

export function Trades({ desk }: { desk: Desk }): VNode {
  const { stream } = desk;
  const { book, trade, before } = desk.filter;
  const times = useTimes();
  const [amendment, setAmendment] = useState<Amendment | undefined>(undefined);
  const query = { portfolio: book, id: trade, before, limit: PAGE_TRADES };
  const { data, fault } = useAnswer(stream, "trades", query, ["figures", "workflow"]);
  const incidents = useAnswer(stream, "incidents", {}, ["workflow"]);
  const isFiltered = book !== undefined || trade !== undefined;
  const aside = (
    <>
      {data && counted(data.count, "trade")}
      {isFiltered && <a href={linkTo(desk, "trades")}>All trades</a>}
    </>
  );
  const empty = before ? "No older trade is kept." : isFiltered ? "No trade matches." : "No trade has come yet.";
  return (
    <>
      <Heading desk={desk} title="Trades" units="Prices as quoted">
        <Filters desk={desk} />
      </Heading>
      {amendment && (
        <AmendPanel
          key={`${amendment.kind} ${amendment.fill.id}`}
          desk={desk}
          amendment={amendment}
          onClose={() => setAmendment(undefined)}
        />
      )}
      <Panel title="Blotter" aside={aside} fault={fault ?? incidents.fault}>
        {data?.trades.length ? (
          <TradeTable
            desk={desk}
            trades={data.trades}
            incidents={incidents.data?.incidents ?? []}
            onAmend={setAmendment}
          />
        ) : (
          !fault && <Empty>{data ? empty : LOADING}</Empty>
        )}
        {(before !== undefined || data?.next !== undefined) && (
          <p class="links">
            {before !== undefined && <a href={linkTo(desk, "trades", { book, trade })}>Newest trades</a>}
            {data?.next !== undefined && (
              <a href={linkTo(desk, "trades", { book, trade, before: String(data.next) })}>Older trades</a>
            )}
          </p>
        )}
        {data?.completeSince && (
          <p class="hint">Some trades received by {times.moment(data.completeSince)} are no longer kept.</p>
        )}
      </Panel>
    </>
  );
}

function Filters({ desk }: { desk: Desk }): VNode {
  const { book, trade } = desk.filter;
  const { portfolios } = desk.settings;
  const books = useMemo(() => {
    // A book that is gone stays named, so that its trades are not taken for those of all.
    const names = new Set([...portfolios.map(({ name }) => name), book ?? ""]);
    return [["", "All books"] as const, ...[...names].filter(Boolean).map((name) => [name, name] as const)];
  }, [portfolios, book]);
  const [typed, setTyped] = useState(trade ?? "");
  useEffect(() => setTyped(trade ?? ""), [trade]);
  const go = (changes: Filter): void => {
    location.hash = linkTo(desk, "trades", { book, trade, ...changes });
  };
  return (
    <div class="switches">
      <Choice label="Book" value={book ?? ""} choices={books} onChoose={(name) => go({ book: name || undefined })} />
      <label>
        Trade id
        <input
          type="search"
          placeholder="A whole id, then Enter"
          autocomplete="off"
          value={typed}
          onKeyDown={({ key, currentTarget }) =>
            key === "Enter" && go({ trade: currentTarget.value.trim() || undefined })
          }
          onInput={({ currentTarget: { value } }) => {
            setTyped(value);
            if (value === "") go({ trade: undefined });
          }}
        />
      </label>
    </div>
  );
}
