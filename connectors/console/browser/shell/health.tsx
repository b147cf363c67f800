import type { VNode } from "preact";
import type { IncidentReport } from "../../../../src/engine/queries/reports.js";
import { age } from "../format/times.js";
import type { Stream } from "../live/stream.js";
import { Badge, type Tone } from "../parts/badge.js";
import { useTimes } from "../parts/layout.js";

interface Health {
  readonly tone: Tone;
  readonly label: string;
  /** Absent when all is well. */
  readonly detail?: string;
}

const REPLAY = "Replay";

function healthOf({ state, heartbeat }: Stream): Health {
  if (state === "lost") return { tone: "critical", label: "Connection lost", detail: "Trying again." };
  if (state === "starting")
    return {
      tone: "doubt",
      label: "Starting",
      detail: `${heartbeat?.progress ?? heartbeat?.outage ?? "The monitor has no figures yet"}.`,
    };
  if (state !== "live") return { tone: "quiet", label: "Connecting" };
  if (heartbeat?.outage) return { tone: "critical", label: "Figures are stale", detail: `${heartbeat.outage}.` };
  const down = heartbeat?.sources.filter((source) => source.state === "down") ?? [];
  if (down.length > 0) {
    const detail = down.map(({ name, cause }) => `${name}: ${cause}.`).join(" ");
    return { tone: "warning", label: "Feed down", detail };
  }
  if (heartbeat?.behind) return { tone: "warning", label: "Feed behind", detail: `${heartbeat.behind[0].reason}.` };
  if (!heartbeat?.ready) return { tone: "doubt", label: "Feed connecting" };
  return heartbeat.clock === "replay" ? { tone: "quiet", label: REPLAY } : { tone: "good", label: "Live" };
}

export function FeedStatus({ stream }: { stream: Stream }): VNode {
  const times = useTimes();
  const { tone, label } = healthOf(stream);
  const { heartbeat, lastBar, state } = stream;
  return (
    <p class="feed">
      <Badge tone={tone}>{label}</Badge>
      {heartbeat?.clock === "replay" && label !== REPLAY && <Badge tone="quiet">{REPLAY}</Badge>}
      <span>
        {lastBar ? "Last bar " : "No bar yet"}
        {lastBar && <b>{times.bar(lastBar)}</b>}
      </span>
      {state === "live" && heartbeat?.lastTickAt && (
        <span>
          Last price <b>{age(Date.parse(heartbeat.at) - Date.parse(heartbeat.lastTickAt))} ago</b>
        </span>
      )}
    </p>
  );
}

export function Banner({ stream }: { stream: Stream }): VNode | null {
  const times = useTimes();
  const { tone, label, detail } = healthOf(stream);
  const { state, currentAtMs } = stream;
  if (detail === undefined) return null;
  return (
    <p class={`banner ${tone}`} role="alert">
      <b>{label}.</b>{" "}
      {state !== "live" && currentAtMs && `Everything below is as it was at ${times.moment(currentAtMs)}. `}
      {detail}
    </p>
  );
}

/** A tab in the background says whether it needs looking at. */
export function titleOf(stream: Stream, open: readonly IncidentReport[]): string {
  const { label, detail } = healthOf(stream);
  const breaches = open.filter(({ kind, severity }) => kind === "limit" && severity === "critical").length;
  const unseen = open.filter(({ acknowledgement }) => !acknowledgement).length;
  return [
    detail && label,
    breaches > 0 && `${breaches} in breach`,
    unseen > 0 && `${unseen} unacknowledged`,
    "Tailwatch",
  ]
    .filter(Boolean)
    .join(" · ");
}
