import type { VNode } from "preact";
import type { ModelReport } from "../../../../../src/engine/queries/reports.js";
import { count, counted, estimate, finePercent, twoDecimals } from "../../format/amounts.js";
import type { Answer } from "../../live/use-answer.js";
import { Empty, LOADING, Panel } from "../../parts/layout.js";

/** Of the strongest colour. Any more, and the number on it could not be read. */
const FULL_TINT_PERCENT = 60;

export function Moments({ data, fault }: Answer<ModelReport>): VNode {
  return (
    <Panel title="Volatilities and correlations" fault={fault}>
      {data?.symbols.length ? (
        <HeatMap {...data} />
      ) : (
        <Empty>{data ? "The model covers none of this book's symbols yet." : LOADING}</Empty>
      )}
    </Panel>
  );
}

function HeatMap({ symbols, correlations, symbolsLeftOut, hasOwnMoments }: ModelReport): VNode {
  return (
    <>
      <div class="scroller">
        <table class={symbols.length > 8 ? "heat dense" : "heat"}>
          <thead>
            <tr>
              <th scope="col">Symbol</th>
              <th scope="col" class="number">
                Volatility
              </th>
              {symbols.map(({ symbol }) => (
                <th key={symbol} scope="col" class="cell">
                  <span>{symbol}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {symbols.map(({ symbol, volatility, unit }, i) => (
              <tr key={symbol}>
                <th scope="row">{symbol}</th>
                <td class="number">{unit === "return" ? finePercent(volatility) : `${estimate(volatility)} pts`}</td>
                {correlations[i].map((correlation, j) => (
                  <td key={symbols[j].symbol} class="cell" style={{ background: i === j ? "" : tintOf(correlation) }}>
                    {i !== j && twoDecimals(correlation)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="hint">
        As of now, for one average bar.
        {hasOwnMoments === false && " They come from an EWMA filter beside the model, whose VaR does not rest on them."}
        {symbolsLeftOut > 0 &&
          ` These are the ${count(symbols.length)} largest exposures, without ${counted(symbolsLeftOut, "smaller one")}.`}
      </p>
    </>
  );
}

function tintOf(correlation: number): string {
  const strength = Math.round(FULL_TINT_PERCENT * Math.abs(correlation));
  return `color-mix(in srgb, var(--series-${correlation < 0 ? 1 : 0}) ${strength}%, transparent)`;
}
