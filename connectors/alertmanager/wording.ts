import type { Alert, AlertKind } from "../../src/limits/alert.js";

/** A value that is undefined is left out of the JSON. */
export type Fields = Readonly<Record<string, string | undefined>>;

const ALERT_NAMES: Readonly<Record<AlertKind, string>> = {
  limit: "TailwatchLimit",
  violation: "TailwatchViolation",
  model: "TailwatchModel",
  data: "TailwatchData",
};

/** Labels are an alert's identity, so they hold nothing that changes unless people should be told again. */
export function labelsOf({ kind, severity, incident, portfolio, model, limit }: Alert, isEscalated: boolean): Fields {
  const escalated = isEscalated && severity === "critical" ? "true" : undefined;
  const labels = { alertname: ALERT_NAMES[kind], severity, incident, portfolio, model, limit, escalated };
  return Object.fromEntries(Object.entries(labels).filter(([, value]) => value !== undefined));
}

export function annotationsOf(alert: Alert & { readonly time?: string }): Fields {
  return {
    summary: alert.message,
    time: alert.time,
    value: alert.value?.toString(),
    threshold: alert.threshold?.toString(),
    cause: alert.cause,
    contributors: alert.contributors?.map(({ symbol, amount }) => `${symbol} ${amount.toFixed(2)}`).join(", "),
    provisional: alert.provisional && "true",
  };
}
