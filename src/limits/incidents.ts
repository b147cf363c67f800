import { Refusal } from "../errors.js";
import type { Alert } from "./alert.js";

/** Something that a person did. */
export interface Remark {
  readonly by: string;
  readonly atMs: number;
  readonly comment: string;
}

export interface Incident {
  /** The latest, with the cause and contributors of the last that named any. */
  alert: Alert;
  /** In event time. */
  readonly openedMs: number;
  resolvedMs: number | undefined;
  /** On the wall clock: when it first became critical. */
  criticalSinceMs: number | undefined;
  peak: number | undefined;
  acknowledgement: Remark | undefined;
  readonly comments: Remark[];
  isEscalated: boolean;
}

export interface IncidentsState {
  readonly open: Map<string, Incident>;
  /** Oldest first. */
  readonly closed: Map<string, Incident>;
}

const MAX_CLOSED = 1000;
const MAX_COMMENTS = 200;

/** The open incidents and the latest closed ones, with what people have done about them. */
export class Incidents {
  constructor(readonly state: IncidentsState = { open: new Map(), closed: new Map() }) {}

  record(alert: Alert, timeMs: number, atMs: number): void {
    const { open, closed } = this.state;
    const id = alert.incident;
    // A limit that moves to another book within a bar may open an incident under the same id.
    const incident = [open.get(id), closed.get(id)].find(
      (known) => known && known.alert.portfolio === alert.portfolio,
    ) ?? {
      alert,
      openedMs: timeMs,
      resolvedMs: undefined,
      criticalSinceMs: undefined,
      peak: undefined,
      acknowledgement: undefined,
      comments: [],
      isEscalated: false,
    };
    if (alert.state === "firing" && alert.severity === "critical" && incident.criticalSinceMs === undefined) {
      incident.criticalSinceMs = atMs;
      // Having seen a warning is not having seen a breach.
      if (incident.acknowledgement) incident.comments.push(incident.acknowledgement);
      incident.acknowledgement = undefined;
    }
    incident.alert = {
      ...alert,
      cause: alert.cause ?? incident.alert.cause,
      contributors: alert.contributors ?? incident.alert.contributors,
      trades: alert.trades ?? (alert.cause ? undefined : incident.alert.trades),
    };
    incident.resolvedMs = alert.state === "resolved" ? timeMs : undefined;
    (alert.state === "firing" ? closed : open).delete(id);
    (alert.state === "firing" ? open : closed).set(id, incident);
    this.notePeak(id, alert.value);
    for (const oldest of closed.keys()) {
      if (closed.size <= MAX_CLOSED) break;
      closed.delete(oldest);
    }
  }

  notePeak(id: string, value: number | undefined): void {
    const incident = this.state.open.get(id);
    if (incident && value !== undefined) incident.peak = Math.max(incident.peak ?? value, value);
  }

  get(id: string): Incident {
    const incident = this.state.open.get(id) ?? this.state.closed.get(id);
    if (!incident) throw new Refusal("not found", `There is no incident ${id}`);
    return incident;
  }

  acknowledge(id: string, remark: Remark): void {
    const incident = this.get(id);
    if (incident.acknowledgement)
      throw new Refusal("conflict", `${incident.acknowledgement.by} has already acknowledged this incident`);
    incident.acknowledgement = remark;
  }

  comment(id: string, remark: Remark): void {
    const { comments } = this.get(id);
    if (comments.length >= MAX_COMMENTS)
      throw new Refusal("conflict", `An incident holds at most ${MAX_COMMENTS} comments`);
    comments.push(remark);
  }

  /** The critical incidents that nobody has acknowledged, with the time from which each has been waiting. */
  awaitingEscalation(): [incident: Incident, sinceMs: number][] {
    return [...this.state.open.values()].flatMap((incident) => {
      const { alert, acknowledgement, isEscalated, criticalSinceMs } = incident;
      const isWaiting = alert.severity === "critical" && !acknowledgement && !isEscalated;
      return isWaiting && criticalSinceMs !== undefined ? [[incident, criticalSinceMs]] : [];
    });
  }
}
