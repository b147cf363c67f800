import type { VNode } from "preact";
import type { HistoryPoint } from "../../../../src/engine/queries/reports.js";
import { counted, money, profit, UNKNOWN } from "../format/amounts.js";
import { Empty, useTimes } from "../parts/layout.js";
import { Chart } from "./chart.js";
import type { Trace } from "./plot.js";

type Point = Partial<HistoryPoint>;

interface OutcomeChartProps {
  readonly outcomes: readonly HistoryPoint[];
  /** The latest forecast, which has no outcome yet. */
  readonly forecast?: Pick<Point, "var" | "es" | "varLow" | "varHigh">;
  readonly limits?: readonly { readonly id: string; readonly max: number }[];
}

/** P&L against the forecasts that were made for it, which are drawn below zero as the losses that they are. */
export function OutcomeChart({ outcomes, forecast, limits = [] }: OutcomeChartProps): VNode {
  const times = useTimes();
  const points: readonly Point[] = forecast?.var === undefined ? outcomes : [...outcomes, forecast];
  if (points.length === 0) return <Empty>No forecast has been made yet.</Empty>;
  const loss = (of: (point: Point) => number | undefined): Pick<Trace, "values" | "reading"> => ({
    values: points.map(of).map((amount) => amount && -amount),
    reading: (i) => money(of(points[i])),
  });
  const band: Trace[] = [
    {
      label: "VaR band",
      colour: "band",
      shape: "band",
      ...loss(({ varLow }) => varLow),
      reading: (i) => bandOf(points[i]) ?? UNKNOWN,
    },
    { label: "VaR band", colour: "band", shape: "edge", ...loss(({ varHigh }) => varHigh) },
  ];
  const shortfall: Trace = { label: "ES", colour: "series-1", shape: "dots", ...loss(({ es }) => es) };
  const violations = outcomes.filter(({ violation }) => violation).length;
  const traces: Trace[] = [
    { label: "P&L", colour: "pnl", shape: "bars", values: points.map(({ pnl }) => pnl) },
    { label: "VaR", colour: "series-0", shape: "line", ...loss((point) => point.var) },
    ...(points.some(({ varLow }) => varLow !== undefined) ? band : []),
    ...(points.some(({ es }) => es !== undefined) ? [shortfall] : []),
    ...limits.map(
      ({ id, max }): Trace => ({ label: `Limit ${id}, now`, colour: "text", shape: "dashes", ...loss(() => max) }),
    ),
    {
      label: "Violation",
      colour: "critical",
      shape: "marks",
      values: points.map(({ violation, pnl }) => (violation ? pnl : undefined)),
      reading: (i) => (points[i].violation ? "yes" : ""),
    },
  ];
  return (
    <Chart
      summary={`P&L against VaR and ES: ${counted(violations, "violation")} among ${counted(outcomes.length, "point")}`}
      traces={traces}
      labelOf={(i) => (i < outcomes.length ? times.barLines(outcomes[i].time) : ["Next"])}
      format={profit}
    />
  );
}

export function bandOf({ varLow, varHigh }: Point): string | undefined {
  return varLow === undefined ? undefined : `${money(varLow)} to ${money(varHigh)}`;
}
