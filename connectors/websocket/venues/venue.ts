import type { WebSocketSourceConfig } from "../../../src/config/connectors.js";
import { isRecord } from "../../../src/market/json-message.js";
import type { MessageReader } from "../../../src/market/tick-codec.js";
import type { TickBatch } from "../../../src/market/ticks.js";
import type { Line } from "../line.js";

export interface Request {
  readonly symbols: readonly string[];
  readonly prices: "trades" | "quotes";
  readonly auth: WebSocketSourceConfig["auth"];
}

export interface Venue {
  url(prices: Request["prices"]): string;
  /** Only for a venue that sends heartbeats around the clock. */
  readonly reconnectAfterMs?: number;
  /** Logs in and subscribes on a new connection. The reader passes over kinds of message that it does not know. */
  start(line: Line, request: Request): MessageReader;
}

/** For heartbeats that come every second. */
export const HEARTBEAT_TIMEOUT_MS = 60_000;

/** The objects in what should be a list of them. Anything else is rejected. */
export function recordsIn(list: unknown, batch: TickBatch): Record<string, unknown>[] {
  if (Array.isArray(list) && list.every(isRecord)) return list;
  const items: unknown[] = Array.isArray(list) ? list : [];
  batch.reject("malformed", JSON.stringify(list ?? null));
  return items.filter(isRecord);
}

/** A reader for a venue whose every message is one object. */
export function objectReader(read: (message: Record<string, unknown>, batch: TickBatch) => void): MessageReader {
  return (message, batch) =>
    isRecord(message) ? read(message, batch) : batch.reject("malformed", JSON.stringify(message));
}
