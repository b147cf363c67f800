import type { LimitReport } from "../../src/engine/queries/reports.js";
import { idOf } from "../../src/limits/alert.js";
import { MINUTE_MS, SECOND_MS } from "../../src/market/time.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { Step } from "../../src/pipeline/stepper.js";
import type { MetricRegistry } from "./registry.js";

/** What a scrape would miss of a limit between two samples. */
interface LimitHistory {
  breaches: number;
  lastBreach: string | undefined;
  breachedMs: number;
  /** When the breach now in progress was last counted. */
  countedToMs: number | undefined;
  /** The highest utilization in each of the latest minutes. */
  readonly peaks: Map<number, number>;
}

const PEAK_MINUTES = 5;
const LEVELS = { ok: 0, warning: 1, critical: 2, unknown: undefined } as const;

export function addLimitMetrics(registry: MetricRegistry, instance: Instance): void {
  const histories = new Map<string, LimitHistory>();
  // By book too, as a new config may give a limit's id to another.
  const historyOf = ({ id, portfolio = "" }: { id: string; portfolio?: string }): LimitHistory => {
    const key = idOf(id, portfolio);
    const history = histories.get(key) ?? {
      breaches: 0,
      lastBreach: undefined,
      breachedMs: 0,
      countedToMs: undefined,
      peaks: new Map(),
    };
    histories.set(key, history);
    return history;
  };
  const notePeak = ({ peaks }: LimitHistory, utilization: number | undefined): void => {
    const minute = Math.floor(Date.now() / MINUTE_MS);
    for (const old of peaks.keys()) if (old <= minute - PEAK_MINUTES) peaks.delete(old);
    if (utilization !== undefined) peaks.set(minute, Math.max(peaks.get(minute) ?? utilization, utilization));
  };
  const observe = (): LimitReport[] => {
    const reports = instance.engines.flatMap((engine) => engine.limits());
    const nowMs = Date.now();
    for (const { id, portfolio, level, utilization } of reports) {
      const history = historyOf({ id, portfolio });
      history.breachedMs += nowMs - (history.countedToMs ?? nowMs);
      history.countedToMs = level === "critical" ? nowMs : undefined;
      notePeak(history, utilization);
    }
    // No engine is served until start-up is over, and a breach may come before that.
    if (instance.progress === undefined && histories.size > reports.length) {
      const current = new Set(reports.map(({ id, portfolio }) => idOf(id, portfolio)));
      for (const id of histories.keys()) if (!current.has(id)) histories.delete(id);
    }
    return reports;
  };
  const countBreaches = ({ events }: Step): void => {
    for (const event of events) {
      if (
        event.type !== "alert" ||
        event.limit === undefined ||
        event.state !== "firing" ||
        event.severity !== "critical" ||
        event.escalated
      )
        continue;
      const history = historyOf({ id: event.limit, portfolio: event.portfolio });
      if (history.lastBreach !== event.incident) history.breaches++;
      history.lastBreach = event.incident;
      notePeak(history, event.value === undefined ? undefined : event.value / (event.threshold ?? 1));
    }
  };
  instance.steps$.subscribe((step) => {
    countBreaches(step);
    observe();
  });

  const ofLimits = registry.table(observe, ({ id, portfolio, measure }) => ({ limit: id, portfolio, measure }));
  ofLimits(
    "limit_utilization_ratio",
    "A limit's figure over its amount. Absent while unknown.",
    ({ utilization }) => utilization,
  );
  ofLimits("limit_peak_utilization_ratio", `The highest utilization in the last ${PEAK_MINUTES} minutes.`, (limit) =>
    Math.max(...historyOf(limit).peaks.values()),
  );
  ofLimits("limit_threshold", "A limit's amount in force.", ({ max }) => max);
  ofLimits(
    "limit_level",
    "0 within the limit, 1 at its warning level, 2 in breach. Absent in place of 0 while the figure is in doubt.",
    ({ level }) => LEVELS[level],
  );
  ofLimits("limit_breaches_total", "Incidents in which a limit was breached.", (limit) => historyOf(limit).breaches);
  ofLimits("limit_breach_seconds_total", "Time spent in breach.", (limit) => historyOf(limit).breachedMs / SECOND_MS);

  registry.series(
    "incidents_open",
    "Open incidents.",
    ["kind", "severity"],
    (put) => {
      for (const { alert } of instance.engines.flatMap((engine) => engine.openIncidents())) {
        const { kind, severity, portfolio } = alert;
        put(portfolio === undefined ? { kind, severity } : { kind, severity, portfolio }, 1);
      }
    },
    ["limit", "violation", "model", "data"].flatMap((kind) =>
      ["warning", "critical"].map((severity) => ({ kind, severity })),
    ),
  );
}
