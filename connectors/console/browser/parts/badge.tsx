import type { ComponentChildren, VNode } from "preact";
import type { TrafficLight } from "../../../../src/backtest/var/traffic-light.js";
import type { Status } from "../../../../src/figures/status.js";
import { capitalised, statusName } from "../format/words.js";

/** Each has a shape of its own as well as a colour. */
export type Tone = "good" | "warning" | "critical" | "doubt" | "quiet";

export function Badge({ tone, title, children }: { tone: Tone; title?: string; children: ComponentChildren }): VNode {
  return (
    <span class={`badge ${tone}`} title={title}>
      {children}
    </span>
  );
}

export type Level = "ok" | "warning" | "critical" | "unknown";

export const LEVELS: Readonly<Record<Level, { tone: Tone; label: string }>> = {
  ok: { tone: "good", label: "Within" },
  warning: { tone: "warning", label: "Warning" },
  critical: { tone: "critical", label: "Breach" },
  unknown: { tone: "doubt", label: "Unknown" },
};

export function LevelBadge({ level, reason }: { level: Level; reason?: string }): VNode {
  return (
    <Badge tone={LEVELS[level].tone} title={reason}>
      {LEVELS[level].label}
    </Badge>
  );
}

/** Nothing for a figure that is `ok`. */
export function StatusBadge({ status, reason }: { status: Status; reason?: string }): VNode | null {
  return status === "ok" ? null : (
    <Badge tone="doubt" title={reason}>
      {statusName(status)}
    </Badge>
  );
}

const ZONE_TONES = { green: "good", yellow: "warning", red: "critical" } as const;

export function LightBadge({ zone, verdict }: Partial<TrafficLight>): VNode {
  return (
    <Badge tone={zone ? ZONE_TONES[zone] : "quiet"} title={verdict}>
      {zone ? capitalised(zone) : "Too few"}
    </Badge>
  );
}
