import type { VNode } from "preact";
import type { RiskEvent } from "../../../../../src/engine/events.js";
import { BEFORE_FIRST_BAR } from "../../../../../src/figures/status.js";
import { bandOf } from "../../charts/outcome-chart.js";
import { confidenceLevel, money, profit } from "../../format/amounts.js";
import { statusName } from "../../format/words.js";
import { Tile } from "../../parts/layout.js";

/** @param book Named on each tile, where the page is not about one. */
export function FigureTiles({ figure, book }: { figure: RiskEvent | undefined; book?: string }): VNode {
  const { status = BEFORE_FIRST_BAR.status, provisional, esLow, esHigh, confidence } = figure ?? {};
  const doubt = status === "ok" ? undefined : statusName(status);
  const tile = (name: string, value: string, band?: string): VNode => (
    <Tile
      label={book ? `${name} · ${book}` : name}
      value={value}
      note={doubt ?? (provisional ? "Provisional" : band && `Band ${band}`)}
      tone={doubt !== undefined && "doubt"}
    />
  );
  const level = confidence ? ` ${confidenceLevel(confidence)}` : "";
  return (
    <>
      {book === undefined && tile("Value", money(figure?.value))}
      {tile("Day P&L", profit(figure?.dayPnl))}
      {tile(`VaR${level}`, money(figure?.var), bandOf(figure ?? {}))}
      {tile(`ES${level}`, money(figure?.es), bandOf({ varLow: esLow, varHigh: esHigh }))}
    </>
  );
}
