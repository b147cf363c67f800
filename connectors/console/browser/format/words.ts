import type { SeriesKey } from "../../../../src/engine/events.js";
import type { IncidentReport, LimitReport } from "../../../../src/engine/queries/reports.js";
import type { Status } from "../../../../src/figures/status.js";
import type { MeasureName } from "../../../../src/limits/limit.js";
import { confidenceLevel, counted } from "./amounts.js";

export const MEASURES: Readonly<Record<MeasureName, string>> = {
  var: "VaR",
  es: "ES",
  varHigh: "VaR, upper bound",
  gross: "Gross exposure",
  net: "Net exposure",
  concentration: "Concentration",
  dayLoss: "Day loss",
  stressLoss: "Stress loss",
  delta: "Delta",
  gamma: "Gamma",
  vega: "Vega",
  theta: "Theta",
  dv01: "DV01",
  keyRateDv01: "Key-rate DV01",
  spreadDv01: "Spread DV01",
};

/** "Warming" would be one stroke away from "Warning". */
export function statusName(status: Status): string {
  return status === "warming" ? "Warm-up" : capitalised(status);
}

export function horizonName(horizon: string): string {
  if (horizon === "close") return "to the close";
  return /^\d+$/.test(horizon) ? counted(Number(horizon), "bar") : horizon;
}

/** Leaves out the parts that are absent or empty. */
export function seriesName({ portfolio, model, confidence, horizon }: Partial<SeriesKey>): string {
  return [portfolio, model, confidence && confidenceLevel(confidence), horizon && horizonName(horizon)]
    .filter(Boolean)
    .join(" · ");
}

export function measureName(limit: LimitReport): string {
  const { measure, unit, scenario, underlying, curve, tenor, model, confidence, horizon } = limit;
  const name = unit ? `${MEASURES[measure]}, ${unit}` : MEASURES[measure];
  return [name, scenario, underlying, curve, tenor, seriesName({ model, confidence, horizon })]
    .filter(Boolean)
    .join(" · ");
}

export function incidentName({ kind, state, severity, worstSeverity }: IncidentReport): string {
  if (kind !== "limit") return capitalised(kind);
  return (state === "resolved" ? worstSeverity : severity) === "critical" ? "Breach" : "Limit warning";
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
