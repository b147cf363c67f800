export const RISK_MEASURES = ["var", "es", "varHigh"] as const;
export const LIMIT_MEASURES = [...RISK_MEASURES, "gross", "net", "concentration", "dayLoss", "stressLoss"] as const;
export type MeasureName = (typeof LIMIT_MEASURES)[number];

export interface LimitDefinition {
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
