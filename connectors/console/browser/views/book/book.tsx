import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { BEFORE_FIRST_BAR } from "../../../../../src/figures/status.js";
import { ViolationTable } from "../../backtest/tables.js";
import { money } from "../../format/amounts.js";
import { statusName } from "../../format/words.js";
import { type Desk, linkTo } from "../../live/desk.js";
import { useAnswer } from "../../live/use-answer.js";
import { Notes, Panel, Tile, useTimes } from "../../parts/layout.js";
import { LimitTable } from "../limit-table.js";
import { Heading } from "../switches.js";
import { Contributions, Stress } from "./breakdown.js";
import { FigureTiles } from "./figure-tiles.js";
import { History } from "./history.js";
import { Positions } from "./positions.js";
import { WhatIf } from "./what-if.js";

/** The time to analyse every position grows with the square of their number, so a larger book shows only its largest. */
const [MOST_ANALYSED, LARGEST] = [200, 24];

export function Book({ desk }: { desk: Desk }): VNode {
  const { stream, series } = desk;
  const times = useTimes();
  const figure = stream.figure(series);
  const history = useAnswer(stream, "history", { ...series }, ["figures"]);
  const limits = desk.limits.data?.limits.filter(({ portfolio }) => portfolio === series.portfolio);
  const violations = history.data?.outcomes.filter(({ violation }) => violation).reverse();
  const symbols = desk.settings.portfolios.find(({ name }) => name === series.portfolio)?.positions ?? [];
  const top = symbols.length > MOST_ANALYSED ? LARGEST : undefined;
  const [splitBook, split] = useState("");
  const by = !top || splitBook === series.portfolio ? "factor" : undefined;
  const budget = useAnswer(stream, "contributions", { ...series, by, top }, ["figures"]);
  return (
    <>
      <Heading
        desk={desk}
        title={series.portfolio}
        link={<a href={linkTo(desk, "trades", { book: series.portfolio })}>This book's trades</a>}
      />
      {figure?.status !== "ok" && (
        <p class="notice doubt" role="status">
          <b>{statusName((figure ?? BEFORE_FIRST_BAR).status)}:</b> {(figure ?? BEFORE_FIRST_BAR).reason}.
          {figure?.var !== undefined && ` These figures are of ${times.bar(figure.time)}.`}
        </p>
      )}
      <dl class="tiles">
        <FigureTiles figure={figure} />
        {figure?.diversification !== undefined && (
          <Tile label="Diversification" value={money(figure.diversification)} note="Its parts' VaR, less its own" />
        )}
        {figure?.correction !== undefined && figure.correction !== 1 && (
          <Tile
            label="Correction"
            value={`× ${figure.correction.toFixed(2)}`}
            note="For a lasting bias, in VaR and ES"
          />
        )}
      </dl>
      <Notes notes={figure?.notes} />
      <History desk={desk} series={series} answer={history} />
      <Positions desk={desk} />
      <div class="columns">
        <div class="stack">
          <Panel title="Limits" fault={desk.limits.fault}>
            <LimitTable desk={desk} limits={limits} empty="This book has no limit." />
          </Panel>
          <Contributions
            desk={desk}
            answer={budget}
            top={top}
            onSplit={by ? undefined : () => split(series.portfolio)}
          />
          <Panel title="Latest violations" fault={history.fault}>
            <ViolationTable violations={violations} />
          </Panel>
        </div>
        <div class="stack">
          <WhatIf
            key={series.portfolio}
            desk={desk}
            symbols={(!top && budget.data?.contributions.length ? budget.data.contributions : symbols).map(
              ({ symbol }) => symbol,
            )}
          />
          <Stress desk={desk} />
        </div>
      </div>
    </>
  );
}
