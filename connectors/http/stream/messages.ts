import { z } from "zod";
import type { MonitorEvent, RiskEvent } from "../../../src/engine/events.js";
import { type IncidentReport, incidentReport } from "../../../src/engine/queries/reports.js";
import { messageOf } from "../../../src/errors.js";
import { formatTime } from "../../../src/market/time.js";
import type { EngineAccess, Instance } from "../../../src/pipeline/access.js";
import { byPortfolio, openThenNewest } from "../merge.js";
import { type Inquiry, inquire, published, requestFor, type ServedFirm } from "../questions.js";
import type { Grant } from "../rights/rights.js";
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
    lastTickAt: time.optional().describe("When the latest price came, on the wall clock"),
    outage: z.string().optional().describe("Why every figure is stale"),
    behind: z
      .array(z.object({ portfolio: z.string(), reason: z.string() }))
      .optional()
      .describe("The books that a feed makes stale, where that is not all of them"),
    clock: z.enum(["live", "replay"]).optional().describe("In a replay, the figures are not those of the present"),
    progress: z.string().optional().describe("How far start-up has come, until it is over"),
    sources: z.array(z.object({ name: z.string(), state: sourceState, since: time, cause: z.string().optional() })),
  }),
]);

export type StreamMessage = z.output<typeof streamMessage>;

interface Snapshot {
  readonly figures: RiskEvent[];
  readonly incidents: IncidentReport[];
  readonly isMarked?: boolean;
}

export const SNAPSHOT: Inquiry<Snapshot> = {
  name: "snapshot",
  answeredBy: "owners",
  merge: (answers) => ({
    figures: byPortfolio(answers.map(({ figures }) => figures)),
    incidents: openThenNewest(answers.map(({ incidents }) => incidents)),
    isMarked: answers.some(({ isMarked }) => isMarked),
  }),
  answer: ({ monitor }) => snapshotOf(monitor),
  scope({ monitor, rights }) {
    const { figures, incidents, isMarked } = snapshotOf(monitor);
    return { figures: rights.own(figures), incidents: rights.own(incidents), isMarked };
  },
};

function snapshotOf(monitor: EngineAccess): Snapshot {
  const engine = published(monitor);
  return {
    figures: engine.figures(),
    incidents: engine.openIncidents().reverse().map(incidentReport),
    isMarked: engine.isBehind,
  };
}

export type Heartbeat = Extract<StreamMessage, { type: "heartbeat" }>;
type Pulse = Omit<Heartbeat, "type" | "at" | "everyMs" | "ready">;

/** Every shard is asked, so that one that is missing or behind is noticed. */
export const PULSE: Inquiry<Pulse> = {
  name: "pulse",
  answeredBy: "owners",
  merge(pulses) {
    const behind = byPortfolio(pulses.map((pulse) => pulse.behind ?? []));
    const outage = pulses.find((pulse) => pulse.outage)?.outage;
    return { ...pulses[0], outage, behind: behind.length > 0 ? behind : undefined };
  },
  answer: ({ monitor }) => pulseOf(monitor, () => true),
  scope: ({ monitor, rights }) => pulseOf(monitor, (portfolio) => rights.has(portfolio)),
};

function pulseOf({ engine, watch }: EngineAccess, isShown: (portfolio: string) => boolean): Pulse {
  const span = engine?.lastBar;
  const behind = engine?.booksBehind().filter(({ portfolio }) => isShown(portfolio));
  return {
    lastBar: span && formatTime(span.endMs),
    lastTickAt: watch.latestTick && formatTime(watch.latestTick.atMs),
    outage: engine?.outage,
    behind: behind?.length ? behind : undefined,
    clock: watch.clock,
    sources: [...watch.connections].map(([name, { state, sinceMs, cause }]) => ({
      name,
      state,
      since: formatTime(sinceMs),
      cause,
    })),
  };
}

export function eventsMessage(events: readonly MonitorEvent[], skipped: number): Buffer {
  return encode({ type: "events", events, skipped });
}

export async function heartbeatOf(
  firm: ServedFirm,
  instance: Instance,
  everyMs: number,
  grant?: Grant,
): Promise<Heartbeat> {
  const pulse = await inquire(firm, PULSE, requestFor(grant)).catch((error: unknown) => ({
    ready: false,
    outage: messageOf(error),
    sources: [],
  }));
  const { isReady: ready, progress } = instance;
  return { type: "heartbeat", at: formatTime(Date.now()), everyMs, ready, progress, ...pulse };
}

export function encode(message: object): Buffer {
  return Buffer.from(JSON.stringify(message));
}
