import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { WhatIfReport } from "../../../../../src/engine/queries/reports.js";
import { formatOfMeasure, money, quantity } from "../../format/amounts.js";
import { seriesName } from "../../format/words.js";
import type { Desk } from "../../live/desk.js";
import { LevelBadge, StatusBadge } from "../../parts/badge.js";
import { Notes, Panel, useTimes } from "../../parts/layout.js";
import { Table } from "../../parts/table.js";
import { amountIn, type Fields, Form } from "../forms.js";

const MAX_LEGS = 10;

interface Result {
  readonly report: WhatIfReport;
  readonly bar: string | undefined;
}

export function WhatIf({ desk, symbols }: { desk: Desk; symbols: readonly string[] }): VNode {
  const { stream, series } = desk;
  const [legs, setLegs] = useState([0]);
  const [result, setResult] = useState<Result | undefined>(undefined);
  const ask = async (fields: Fields): Promise<void> => {
    setResult(undefined);
    const trades = legs.map((leg) => {
      const size = amountIn(fields[`quantity ${leg}`]);
      if (size <= 0) throw new Error("Give a quantity above zero, and choose Buy or Sell");
      return { symbol: fields[`symbol ${leg}`]?.trim(), side: fields[`side ${leg}`], quantity: size };
    });
    setResult({ report: await stream.api.post("what-if", { ...series, trades }), bar: stream.lastBar });
  };
  const changeLegs = (next: number[]): void => {
    setLegs(next);
    setResult(undefined);
  };
  return (
    <Panel title="What if" aside="Nothing is booked">
      <div onInput={() => setResult(undefined)}>
        <Form desk={desk} onSend={ask}>
          {legs.map((leg) => (
            <Leg key={leg} leg={leg} />
          ))}
          <button type="submit" class="primary">
            Work it out
          </button>
          {legs.length < MAX_LEGS && (
            <button type="button" onClick={() => changeLegs([...legs, legs.length])}>
              Add a trade
            </button>
          )}
          {legs.length > 1 && (
            <button type="button" onClick={() => changeLegs(legs.slice(0, -1))}>
              Remove the last
            </button>
          )}
        </Form>
      </div>
      <datalist id="symbols">
        {symbols.map((symbol) => (
          <option key={symbol} value={symbol} />
        ))}
      </datalist>
      <div role="status">{result && <Effects {...result} />}</div>
    </Panel>
  );
}

function Leg({ leg }: { leg: number }): VNode {
  return (
    <div class="leg">
      <label>
        Side
        <select name={`side ${leg}`}>
          <option value="buy">Buy</option>
          <option value="sell">Sell</option>
        </select>
      </label>
      <label>
        Quantity
        <input name={`quantity ${leg}`} required placeholder="500 or 1.2m" autocomplete="off" />
      </label>
      <label>
        Symbol
        <input name={`symbol ${leg}`} required list="symbols" autocomplete="off" />
      </label>
    </div>
  );
}

function Effects({ report, bar }: Result): VNode {
  const times = useTimes();
  const { portfolios, limits, largest } = report;
  const [tone, verdict] = verdictOf(report);
  return (
    <>
      <p class={`notice ${tone}`}>
        <b>{verdict}</b>{" "}
        {largest &&
          largest.scale > 0 &&
          `${largest.scale > 1 && !report.fits ? "A larger trade would fit, up to" : "The most that fits is"}: ${largest.trades.map(describe).join(", ")}, bound by ${largest.boundBy}.`}
        {report.unchecked && ` ${report.unchecked}.`}
      </p>
      <Table
        rows={portfolios}
        columns={[
          {
            title: "Book",
            class: "wraps",
            cell: ({ portfolio, after }) => (
              <>
                {portfolio} <StatusBadge {...after} />
              </>
            ),
          },
          { title: "VaR before", class: "number", cell: ({ before }) => money(before.var) },
          { title: "VaR after", class: "number", cell: ({ after }) => <b>{money(after.var)}</b> },
          { title: "ES before", class: "number wide", cell: ({ before }) => money(before.es) },
          { title: "ES after", class: "number wide", cell: ({ after }) => <b>{money(after.es)}</b> },
        ]}
      />
      <Notes notes={[...new Set(portfolios.flatMap(({ after }) => after.notes ?? []))]} />
      {limits.length > 0 && (
        <Table
          rows={limits}
          columns={[
            {
              title: "Limit",
              class: "wraps",
              cell: ({ id, unit }) => (
                <>
                  {id}
                  {unit && <span class="caption">{unit}</span>}
                </>
              ),
            },
            { title: "Status after", cell: (limit) => <LevelBadge {...limit} /> },
            { title: "After", class: "number wide", cell: ({ measure, after }) => formatOfMeasure(measure)(after) },
            { title: "Headroom", class: "number", cell: ({ measure, headroom }) => formatOfMeasure(measure)(headroom) },
          ]}
        />
      )}
      <p class="hint">
        {seriesName(report)}
        {bar && `, as of ${times.bar(bar)}`}
      </p>
    </>
  );
}

function verdictOf({ limits, unchecked }: WhatIfReport): [tone: string, verdict: string] {
  const isAt = (wanted: string): boolean => limits.some(({ level }) => level === wanted);
  if (limits.length === 0) return unchecked ? ["doubt", "Your books have no limit."] : ["quiet", "No limit applies."];
  if (isAt("critical")) return ["critical", "A limit would be in breach."];
  if (limits.some(({ status }) => status !== "ok")) return ["doubt", "Not every limit can be judged."];
  if (unchecked) return ["doubt", `It fits your books' limits${isAt("warning") ? ", with a warning" : ""}.`];
  return isAt("warning") ? ["warning", "It fits, with a warning."] : ["good", "It fits every limit."];
}

/** Rounded towards zero, so that it still fits. */
function describe(trade: { symbol: string; quantity: number }): string {
  const size = Math.abs(trade.quantity);
  const unit = size >= 100 ? 1 : 1e-4;
  return `${trade.quantity < 0 ? "sell" : "buy"} ${quantity(Math.floor(size / unit) * unit)} ${trade.symbol}`;
}
