import { type Alert, idOf } from "../limits/alert.js";
import type { Incidents } from "../limits/incidents.js";
import type { Span } from "../market/hours/bar-grid.js";
import type { Rejection } from "../market/ticks.js";
import { DAY_MS, formatDate, formatTime } from "../market/time.js";
import type { AuditRecord, MonitorEvent, Output, RiskEvent, Stamp } from "./events.js";

export function stampOf({ endMs, day }: Span): Stamp {
  return { time: formatTime(endMs), date: formatDate(day * DAY_MS) };
}

/** Collects what one input gives, stamps it, and enters its alerts in the incidents and the audit trail. */
export class StepOutput implements Output {
  readonly events: MonitorEvent[] = [];
  readonly audit: AuditRecord[] = [];
  readonly notes: string[] = [];
  rejections?: readonly Rejection[];
  readonly stamp: Stamp;
  private readonly timeMs: number;

  /**
   * @param span The latest bar. Before the first, events carry the time of their input.
   * @param isBar Only a bar's own events have ids that do not depend on what else arrived.
   */
  constructor(
    private readonly incidents: Incidents,
    private readonly counter: { interimEvents: number },
    span: Span | undefined,
    readonly atMs: number,
    private readonly isBar: boolean,
    /** Whether it is this shard that speaks of what concerns no book. */
    readonly isLead: boolean,
  ) {
    this.timeMs = span?.endMs ?? atMs;
    this.stamp = span ? stampOf(span) : { time: formatTime(atMs), date: formatDate(atMs) };
  }

  /** A moment that no other input shares. */
  uniqueMoment(): string {
    return `${this.stamp.time}+${++this.counter.interimEvents}`;
  }

  /** Returns the figures as published. */
  provisional(figures: readonly RiskEvent[]): RiskEvent[] {
    const suffix = ++this.counter.interimEvents;
    const events = figures.map((figure): RiskEvent => ({ ...figure, id: `${figure.id}|${suffix}`, provisional: true }));
    this.events.push(...events);
    return events;
  }

  alerts(alerts: readonly Alert[]): void {
    for (const alert of alerts) {
      if (alert.portfolio === undefined && !this.isLead) continue;
      const moment = this.isBar && !alert.provisional ? this.stamp.time : this.uniqueMoment();
      this.events.push({
        type: "alert",
        id: `alert|${alert.incident}|${idOf(moment, alert.state)}`,
        ...this.stamp,
        ...alert,
      });
      this.incidents.record(alert, this.timeMs, this.atMs);
      const action = alert.escalated
        ? "escalated"
        : alert.state === "resolved"
          ? "resolved"
          : alert.severity === "critical"
            ? "breach"
            : "warning";
      if (alert.kind === "limit" || alert.escalated)
        this.record(
          "tailwatch",
          action,
          alert.incident,
          alert.message + (alert.provisional ? " (provisional)" : ""),
          alert.portfolio,
        );
    }
  }

  /** For what every shard learns alike. */
  recordOnce(actor: string, action: string, subject: string, detail: string, portfolio?: string): void {
    if (this.isLead) this.record(actor, action, subject, detail, portfolio);
  }

  record(actor: string, action: string, subject: string, detail: string, portfolio?: string): void {
    const at = formatTime(this.atMs);
    this.audit.push({ at, actor, action, subject, detail, ...(portfolio !== undefined && { portfolio }) });
  }
}
