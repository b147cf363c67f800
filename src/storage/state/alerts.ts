import type { LimitWatchState } from "../../engine/alerts/limit-watch.js";
import type { Alert, Notice } from "../../limits/alert.js";
import type { Stance } from "../../limits/episode.js";
import type { Incident, Remark } from "../../limits/incidents.js";
import type { TemporaryLimit } from "../../limits/temporary-limits.js";
import { list } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { type Fields, record } from "../../schema/records.js";
import { flag, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { status } from "./figures.js";

const noticeFields: Fields<Notice> = {
  kind: oneOf("limit", "violation", "model", "data"),
  severity: oneOf("warning", "critical"),
  message: text,
  portfolio: optional(text),
  model: optional(text),
  limit: optional(text),
  value: optional(number),
  threshold: optional(number),
  cause: optional(oneOf("trade", "market", "limit")),
  contributors: optional(list(record({ symbol: text, amount: number }))),
  trades: optional(list(text)),
  provisional: optional(oneOf(true)),
  escalated: optional(oneOf(true)),
};

export const notice: Schema<Notice> = record(noticeFields);

export const alert: Schema<Alert> = record({ ...noticeFields, state: oneOf("firing", "resolved"), incident: text });

export const remark: Schema<Remark> = record({ by: text, atMs: number, comment: text });

export const incident: Schema<Incident> = record({
  alert,
  openedMs: number,
  resolvedMs: optional(number),
  criticalSinceMs: optional(number),
  peak: optional(number),
  acknowledgement: optional(remark),
  comments: list(remark),
  isEscalated: flag,
});

export const temporaryLimit: Schema<TemporaryLimit> = record({
  id: text,
  limit: text,
  max: number,
  expiresMs: number,
  request: remark,
  decision: optional(remark),
  state: oneOf("requested", "approved", "rejected", "expired", "superseded"),
  portfolio: optional(text),
  revocation: optional(remark),
});

export const stance: Schema<Stance> = record({ level: oneOf("ok", "warning", "critical"), incident: optional(text) });

export const limitWatch: Schema<LimitWatchState> = record({
  episode: record({ settled: stance, announced: stance }),
  latest: record({ status, reason: optional(text), value: optional(number), provisional: flag }),
});
