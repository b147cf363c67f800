import { z } from "zod";
import type { Engine } from "../../../src/engine/engine.js";
import type { MonitorEvent } from "../../../src/engine/events.js";
import { latestFigures } from "../../../src/engine/reports/figures.js";
import { incidentReport } from "../../../src/engine/reports/limits.js";
import { formatTime } from "../../../src/market/time.js";
import type { Monitor } from "../../../src/pipeline/monitor.js";
import { event, incident, riskEvent, time } from "../shapes.js";

export const sourceState = z.enum(["connecting", "connected", "down"]);

export const streamMessage = z.discriminatedUnion("type", [
  z.object({ type: z.literal("snapshot"), figures: z.array(riskEvent), incidents: z.array(incident) }),
  z.object({
    type: z.literal("events"),
    events: z.array(event),
    skipped: z.int().describe("Figures and outcomes left out for later ones, because the reader was behind"),
  }),
  z.object({
    type: z.literal("heartbeat"),
    at: time,
    everyMs: z.number(),
    ready: z.boolean(),
    lastBar: time.optional(),
    outage: z.string().optional().describe("Why every figure is stale"),
    sources: z.array(z.object({ name: z.string(), state: sourceState, since: time, cause: z.string().optional() })),
  }),
]);

export function snapshotMessage(engine: Engine): Buffer {
  const incidents = [...engine.incidents.state.open.values()].reverse().map(incidentReport);
  return encode({ type: "snapshot", figures: latestFigures(engine), incidents });
}

export function eventsMessage(events: readonly MonitorEvent[], skipped: number): Buffer {
  return encode({ type: "events", events, skipped });
}

export function heartbeatMessage({ isReady, engine, watch }: Monitor, everyMs: number): Buffer {
  const span = engine?.desk.market.state.span;
  return encode({
    type: "heartbeat",
    at: formatTime(Date.now()),
    everyMs,
    ready: isReady,
    lastBar: span && formatTime(span.endMs),
    outage: engine?.desk.models.outage,
    sources: [...watch.connections].map(([name, { state, sinceMs, cause }]) => ({
      name,
      state,
      since: formatTime(sinceMs),
      cause,
    })),
  });
}

function encode(message: object): Buffer {
  return Buffer.from(JSON.stringify(message));
}
