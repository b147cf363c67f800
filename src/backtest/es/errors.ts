import { mean } from "../../math/moments.js";
import { upperTails } from "../../math/tails/empirical-tail.js";
import { isViolation, type TailOutcome } from "../observation.js";
import type { TailSums } from "../tail-sums.js";

/** The measures that Pajor and Osiewalski use. A negative `me`, `v1` or `v2` means that the ES was too low. */
export interface EsErrors {
  readonly me?: number;
  readonly mae?: number;
  readonly mape?: number;
  readonly v1?: number;
  readonly v2?: number;
  readonly v?: number;
  /** Why some are absent. */
  readonly note?: string;
}

export function esErrors({ residuals }: TailSums, a: number, outcomes: readonly TailOutcome[] | undefined): EsErrors {
  const me = residuals.count > 0 ? -residuals.mean : undefined;
  const noViolation = "No forecast with an ES was violated";
  if (!outcomes)
    return { me, v1: me, note: me === undefined ? noViolation : "MAE, MAPE, V2 and V are for the rolling window only" };
  const withEs = outcomes.filter((one): one is TailOutcome & { es: number } => (one.es ?? 0) > 0);
  const misses = Float64Array.from(withEs.map(({ pnl, es }) => -pnl - es));
  const v2 = misses.length * a >= 1 ? -upperTails(misses, [a])[0].mean : undefined;
  if (me === undefined) return { v2, note: noViolation };
  const violated = withEs.filter(isViolation);
  const averageLoss = mean(Float64Array.from(violated, ({ pnl }) => -pnl));
  const mae = mean(Float64Array.from(violated, ({ es }) => Math.abs(averageLoss - es)));
  const errors = { me, mae, mape: averageLoss === 0 ? undefined : mae / Math.abs(averageLoss), v1: me };
  if (v2 === undefined) return { ...errors, note: `V2 and V need ${Math.ceil(1 / a)} outcomes` };
  return { ...errors, v2, v: (Math.abs(me) + Math.abs(v2)) / 2 };
}
