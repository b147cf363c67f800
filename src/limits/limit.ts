import { isSensitivity, SENSITIVITIES, SENSITIVITY_UNITS } from "../instruments/sensitivities/names.js";

export const RISK_MEASURES = ["var", "es", "varHigh"] as const;
export const LIMIT_MEASURES = [
  ...RISK_MEASURES,
  "gross",
  "net",
  "concentration",
  "dayLoss",
  "stressLoss",
  ...SENSITIVITIES,
] as const;
export type MeasureName = (typeof LIMIT_MEASURES)[number];

/** Of a sensitivity: words to follow its amounts. */
export function unitOf(measure: MeasureName): string | undefined {
  return isSensitivity(measure) ? SENSITIVITY_UNITS[measure] : undefined;
}

/** The part of a sensitivity that is limited. What is absent is not narrowed. */
export interface LimitScope {
  /** A symbol, or the root of a chain of futures. */
  readonly underlying?: string;
  readonly curve?: string;
  readonly tenor?: string;
}

export interface LimitDefinition extends LimitScope {
  readonly id: string;
  readonly portfolio: string;
  readonly measure: MeasureName;
  readonly max: number;
  /** The share of `max` at which to warn. */
  readonly warnAt: number | undefined;
  /** How far below a threshold, as a share of it, a figure must fall to leave its level. */
  readonly hysteresis: number;
  /** Which figure, for the measures of risk. */
  readonly model: string;
  readonly confidence: number;
  readonly horizon: string;
  /** For `stressLoss`; undefined for the worst of all named scenarios. */
  readonly scenario: string | undefined;
}

export type Severity = "warning" | "critical";
export type Level = "ok" | Severity;

export interface Reading {
  /** Undefined while unknown. */
  readonly value: number | undefined;
  /** A figure that is stale or incomplete can raise a level but never lower it. */
  readonly isReliable: boolean;
}

const RANK: Readonly<Record<Level, number>> = { ok: 0, warning: 1, critical: 2 };

export function isWorse(level: Level, than: Level): boolean {
  return RANK[level] > RANK[than];
}

export function levelOf(
  { value, isReliable }: Reading,
  { warnAt, hysteresis }: LimitDefinition,
  max: number,
  current: Level,
): Level {
  if (value === undefined) return current;
  const exceeds = (threshold: number, level: Level): boolean =>
    value > (isWorse(level, current) ? threshold : threshold * (1 - hysteresis));
  const level = exceeds(max, "critical")
    ? "critical"
    : warnAt !== undefined && exceeds(warnAt * max, "warning")
      ? "warning"
      : "ok";
  return isReliable || isWorse(level, current) ? level : current;
}
