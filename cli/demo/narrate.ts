import type { Definition } from "../../src/definition/definition.js";
import type { MonitorEvent, OutcomeEvent, RiskEvent } from "../../src/engine/events.js";
import { DAY_MS } from "../../src/market/time.js";
import { formatAmount } from "../../src/wording.js";
import { printLine } from "../output/print.js";

/** One line for each bar, about the book at the top, and one for each alert. */
export function narrate(
  events: readonly MonitorEvent[],
  { portfolios, officialModel, confidences, horizons, barMs, currency }: Definition,
): void {
  const roots = portfolios.filter(({ parent }) => parent === undefined).map(({ name }) => name);
  const top = roots.find((root) => portfolios.some(({ parent }) => parent === root)) ?? roots[0];
  const isHeadline = (event: RiskEvent | OutcomeEvent): boolean =>
    event.portfolio === top &&
    event.model === officialModel &&
    event.confidence === confidences[0] &&
    event.horizon === horizons[0].label;
  const money = (amount: number | undefined): string =>
    (amount === undefined ? "-" : formatAmount(Math.round(amount))).padStart(10);
  let pnl: number | undefined;
  for (const event of events) {
    const when = barMs >= DAY_MS ? event.date : event.time.slice(0, 16).replace("T", " ");
    if (event.type === "alert") {
      const label =
        event.state === "resolved"
          ? "resolved"
          : event.kind === "limit" && event.severity === "critical"
            ? "BREACH"
            : event.kind === "violation"
              ? "VIOLATION"
              : event.severity;
      if (event.kind !== "violation" || event.state === "firing") printLine(`${when}  ${label}  ${event.message}`);
    } else if (isHeadline(event)) {
      if (event.type === "outcome") pnl = event.pnl;
      else
        printLine(
          `${when}  ${top}  P&L ${money(pnl)}   VaR ${money(event.var)}   ES ${money(event.es)}  ${currency}  ${event.status}`,
        );
    }
  }
}
