import type { Severity } from "./limit.js";

export type AlertKind = "limit" | "violation" | "model" | "data";

export interface Contributor {
  readonly symbol: string;
  readonly amount: number;
}

/** A condition that someone should know of. */
export interface Notice {
  readonly kind: AlertKind;
  readonly severity: Severity;
  readonly message: string;
  readonly portfolio?: string;
  readonly model?: string;
  readonly limit?: string;
  readonly value?: number;
  readonly threshold?: number;
  /** What took a figure over its limit. */
  readonly cause?: "trade" | "market" | "limit";
  readonly contributors?: readonly Contributor[];
  /** The ids of the trades that it is about, or that caused it. */
  readonly trades?: readonly string[];
  /** It rests on fills that no bar has yet taken. */
  readonly provisional?: true;
  /** Nobody acknowledged it in time. */
  readonly escalated?: true;
}

/** A change in an incident, which is one episode of a condition from its first alert to its resolution. */
export interface Alert extends Notice {
  readonly state: "firing" | "resolved";
  readonly incident: string;
}

/** Joins parts into an id. Each is escaped, so that no two lists of parts give the same id. */
export function idOf(...parts: readonly (string | number)[]): string {
  return parts.map((part) => String(part).replace(/[%|]/g, encodeURIComponent)).join("|");
}
