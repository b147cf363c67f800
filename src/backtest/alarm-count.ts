import type { SequentialReport } from "./sequential.js";

/** Apart from the tests themselves, so that the console's bundle need not hold those. */
export function alarmsIn(reports: Readonly<Record<"var" | "es" | "caution", SequentialReport>>): number {
  return reports.var.alarms + reports.es.alarms + reports.caution.alarms;
}
