export const STATUSES = ["ok", "warming", "stale", "incomplete"] as const;
export type Status = (typeof STATUSES)[number];

export interface FigureStatus {
  readonly status: Status;
  /** Why it is not `ok`. */
  readonly reason?: string;
}
