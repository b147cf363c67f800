import { z } from "zod";
import { STATUSES } from "../../src/figures/status.js";

/** Absent while unknown. */
export const figure = z.number().optional();
export const time = z.string().meta({ format: "date-time" });
export const figureStatus = { status: z.enum(STATUSES), reason: z.string().optional() };
export const choiceKey = { model: z.string(), confidence: z.number(), horizon: z.string() };
export const seriesKey = { portfolio: z.string(), ...choiceKey };
export const level = z.enum(["ok", "warning", "critical", "unknown"]);
export const notes = z.array(z.string()).readonly().optional();
export const unit = z.string().optional().describe("Of a sensitivity: words to follow its amounts");
export const remark = z.object({ by: z.string(), at: time, comment: z.string() });

const flag = z.literal(true).optional();
const stamp = { id: z.string(), time, date: z.string() };

export const riskEvent = z.object({
  type: z.literal("risk"),
  ...stamp,
  ...seriesKey,
  ...figureStatus,
  value: figure,
  var: figure,
  es: figure,
  varLow: figure,
  varHigh: figure,
  esLow: figure,
  esHigh: figure,
  dayPnl: figure,
  diversification: figure,
  notes,
  correction: figure,
  provisional: flag,
});

const outcomeEvent = z.object({
  type: z.literal("outcome"),
  ...stamp,
  ...seriesKey,
  forecastTime: time,
  status: figureStatus.status,
  pnl: z.number(),
  var: z.number(),
  es: z.number(),
  violation: z.boolean(),
});

const alert = {
  kind: z.enum(["limit", "violation", "model", "data"]),
  state: z.enum(["firing", "resolved"]),
  severity: z.enum(["warning", "critical"]),
  message: z.string(),
  portfolio: z.string().optional(),
  model: z.string().optional(),
  limit: z.string().optional(),
  value: figure,
  threshold: figure,
  cause: z.enum(["trade", "market", "limit"]).optional(),
  contributors: z.array(z.object({ symbol: z.string(), amount: z.number() })).optional(),
  trades: z.array(z.string()).optional().describe("The ids of the trades that it is about, or that caused it"),
  provisional: flag,
};

const alertEvent = z.object({ type: z.literal("alert"), ...stamp, ...alert, incident: z.string(), escalated: flag });

export const event = z.discriminatedUnion("type", [riskEvent, outcomeEvent, alertEvent]);

export const incident = z.object({
  id: z.string(),
  ...alert,
  opened: time,
  resolved: time.optional(),
  peak: figure,
  worstSeverity: alert.severity,
  escalated: z.boolean(),
  acknowledgement: remark.optional(),
  comments: z.array(remark),
});
