import { shownLevel } from "../../figures/status.js";
import type { Alert } from "../../limits/alert.js";
import type { Incident, Incidents, Remark } from "../../limits/incidents.js";
import type { Level, LimitDefinition, LimitScope } from "../../limits/limit.js";
import { RISK_MEASURES, unitOf } from "../../limits/limit.js";
import { type ShownState, shownState, type TemporaryLimit } from "../../limits/temporary-limits.js";
import { formatTime } from "../../market/time.js";
import type { LatestReading } from "../alerts/limit-watch.js";
import type { RiskEvent } from "../events.js";
import type { EngineParts } from "../parts.js";
import type { ServedStatus } from "./served-status.js";

export interface LimitReport
  extends LatestReading,
    Pick<LimitDefinition, "id" | "portfolio" | "measure" | "warnAt" | "scenario">,
    LimitScope,
    Partial<Pick<LimitDefinition, "model" | "confidence" | "horizon">> {
  /** The amount in force, and the one in the config. */
  readonly max: number;
  readonly configuredMax: number;
  readonly utilization: number | undefined;
  /** `unknown` in place of `ok` where the figure is missing or not to be relied on. */
  readonly level: Level | "unknown";
  readonly incident: string | undefined;
  /** Of a sensitivity: words to follow its amounts. */
  readonly unit?: string;
  /** Of a measure of risk: those of the book's figures. */
  readonly notes?: readonly string[];
}

export function limitReports(
  parts: EngineParts,
  published: ReadonlyMap<string, readonly RiskEvent[]>,
  served: ServedStatus,
): LimitReport[] {
  return parts.limits.map(({ limit, book, latest, max, episode }) => {
    const { id, portfolio, measure, warnAt, scenario, model, confidence, horizon, underlying, curve, tenor } = limit;
    const { level, incident } = episode.state.announced;
    const { status, reason, value, provisional } = served.of(latest, book);
    const isOfRisk = RISK_MEASURES.some((other) => other === measure);
    return {
      id,
      portfolio,
      measure,
      model: isOfRisk ? model : undefined,
      confidence: isOfRisk ? confidence : undefined,
      horizon: isOfRisk ? horizon : undefined,
      scenario,
      underlying,
      curve,
      tenor,
      unit: unitOf(measure),
      max,
      configuredMax: limit.max,
      warnAt,
      status,
      reason,
      notes: isOfRisk ? published.get(portfolio)?.at(0)?.notes : undefined,
      value,
      provisional,
      utilization: value === undefined ? undefined : value / max,
      level: shownLevel(level, { status }),
      incident,
    };
  });
}

export interface RemarkReport {
  readonly by: string;
  readonly at: string;
  readonly comment: string;
}

export interface IncidentReport extends Omit<Alert, "incident" | "escalated"> {
  readonly id: string;
  readonly opened: string;
  readonly resolved: string | undefined;
  readonly peak: number | undefined;
  readonly worstSeverity: Alert["severity"];
  readonly escalated: boolean;
  readonly acknowledgement: RemarkReport | undefined;
  readonly comments: readonly RemarkReport[];
}

/** The open incidents and then the latest closed ones, each newest first. */
export function incidentReports(incidents: Incidents): IncidentReport[] {
  const { open, closed } = incidents.state;
  return [...[...open.values()].reverse(), ...[...closed.values()].reverse()].map(incidentReport);
}

export function incidentReport({
  alert: { incident: id, ...alert },
  openedMs,
  resolvedMs,
  peak,
  criticalSinceMs,
  isEscalated,
  acknowledgement,
  comments,
}: Incident): IncidentReport {
  return {
    id,
    ...alert,
    opened: formatTime(openedMs),
    resolved: resolvedMs === undefined ? undefined : formatTime(resolvedMs),
    peak,
    worstSeverity: criticalSinceMs === undefined ? alert.severity : "critical",
    escalated: isEscalated,
    acknowledgement: acknowledgement && remarkReport(acknowledgement),
    comments: comments.map(remarkReport),
  };
}

export interface TemporaryLimitReport extends Pick<TemporaryLimit, "id" | "limit" | "portfolio" | "max"> {
  readonly state: ShownState;
  readonly expires: string;
  readonly request: RemarkReport;
  readonly decision: RemarkReport | undefined;
  readonly revocation?: RemarkReport;
}

/** Newest first. */
export function temporaryLimitReports(parts: EngineParts): TemporaryLimitReport[] {
  return parts.temporaries.state.all.toReversed().map(({ expiresMs, request, decision, revocation, ...rest }) => ({
    ...rest,
    state: shownState({ ...rest, revocation }),
    expires: formatTime(expiresMs),
    request: remarkReport(request),
    decision: decision && remarkReport(decision),
    ...(revocation && { revocation: remarkReport(revocation) }),
  }));
}

function remarkReport({ by, atMs, comment }: Remark): RemarkReport {
  return { by, at: formatTime(atMs), comment };
}
