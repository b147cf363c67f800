import type { VNode } from "preact";
import type { HistoryPoint } from "../../../../src/engine/queries/reports.js";
import { twoDecimals } from "../format/amounts.js";
import { Empty, useTimes } from "../parts/layout.js";
import { Chart } from "./chart.js";
import type { Trace } from "./plot.js";

/** By Ville's inequality, a bet against a correct model ever multiplies its wealth by 20 with a chance of 5% at most. */
const REJECTION = Math.log(20);

export function EvidenceChart({ outcomes }: { outcomes: readonly HistoryPoint[] }): VNode {
  const times = useTimes();
  if (outcomes.length === 0) return <Empty>There are no outcomes yet.</Empty>;
  const traces: Trace[] = [
    { label: "Against VaR", colour: "series-0", shape: "line", values: outcomes.map(({ logWealth }) => logWealth) },
    { label: "Against ES", colour: "series-1", shape: "dots", values: outcomes.map(({ esLogWealth }) => esLogWealth) },
    { label: "Rejects at 5%", colour: "critical", shape: "dashes", values: outcomes.map(() => REJECTION) },
  ];
  return (
    <>
      <Chart
        isShort
        summary="The log wealth of the bets against VaR and ES"
        traces={traces}
        labelOf={(i) => times.barLines(outcomes[i].time)}
        format={twoDecimals}
      />
      <p class="hint">
        The log wealth of a bet that the forecasts are too low. A correct model ever reaches the dashed line with a
        chance of at most 5%, however often you look.
      </p>
    </>
  );
}
