/** A forecast and what became of it. VaR and ES are losses, and what the forecast did not give is absent. */
export interface Observation {
  readonly timeMs: number;
  readonly pnl: number;
  readonly var: number;
  readonly es?: number;
  readonly varLow?: number;
  readonly varHigh?: number;
  /** The forecast CDF at `pnl`. */
  readonly pit?: number;
  readonly volatility?: number;
  /** Of the same positions with their signs reversed. */
  readonly shortVar?: number;
  readonly shortEs?: number;
  /** From `slotOf`, or `OPENING_BAR`. */
  readonly slot?: number;
  /** That it was small says nothing against the model: most of the book stood still, or the figure was incomplete. */
  readonly isInconclusive?: boolean;
}

export type TailOutcome = Pick<Observation, "pnl" | "var" | "es" | "volatility">;

export function isViolation(outcome: TailOutcome): boolean {
  return -outcome.pnl > outcome.var;
}

export function shortSideOf({ pnl, shortVar, shortEs, volatility }: Observation): TailOutcome | undefined {
  return shortVar === undefined ? undefined : { pnl: -pnl, var: shortVar, es: shortEs, volatility };
}
