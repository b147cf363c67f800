// Shocks that name what a factor is, and not its symbol.

import type { Contract } from "../instruments/contract.js";
import type { Link } from "../instruments/links.js";
import type { VolatilityShift } from "../instruments/pricer.js";
import { daysOf } from "../instruments/sensitivities/tenor-days.js";

/** One of the two sizes is zero. */
export interface VolatilityShock {
  /** A symbol, or the root of a chain of futures. Absent for all that no other shock names. */
  readonly underlying?: string;
  readonly relative: number;
  readonly points: number;
}

export interface CurveShock {
  readonly curve: string;
  /** The shortest tenor first. Linear between them, and flat beyond both ends. */
  readonly shifts: readonly { readonly days: number; readonly basisPoints: number }[];
}

export interface FactorShocks {
  readonly volatility?: readonly VolatilityShock[];
  readonly curves?: readonly CurveShock[];
}

/** A fall stops just above zero, where an option still has a price. */
const FEWEST_POINTS = 0.01;

/** @param root Of the chain that the underlying is in, if any. */
export function volatilityShiftOf(
  { volatility = [] }: FactorShocks,
  underlying: string,
  root: string | undefined,
): VolatilityShift | undefined {
  const on = (name: string | undefined): VolatilityShock | undefined =>
    volatility.find((shock) => shock.underlying === name);
  const shock = on(underlying) ?? on(root) ?? on(undefined);
  return (
    shock && ((level, point) => Math.max(FEWEST_POINTS * point, level * (1 + shock.relative) + shock.points * point))
  );
}

/** The change in the level of a link's quote. Undefined if no shock is to it. */
export function changeIn(
  link: Link,
  contract: Contract,
  { curves }: FactorShocks,
  shift: VolatilityShift | undefined,
): number | undefined {
  const { kind, step, pillar } = contract.roleOf(link);
  const level = contract.levels[link.index];
  if (kind === "volatility") return shift && shift(level, step) - level;
  const shock = kind === "rate" ? curves?.find(({ curve }) => curve === pillar?.curve) : undefined;
  return shock && pillar && step * basisPointsAt(shock, daysOf(pillar.tenor));
}

function basisPointsAt({ shifts }: CurveShock, days: number): number {
  const next = shifts.findIndex((shift) => shift.days >= days);
  if (next <= 0) return shifts[next === 0 ? 0 : shifts.length - 1].basisPoints;
  const [before, after] = [shifts[next - 1], shifts[next]];
  const share = (days - before.days) / (after.days - before.days);
  return before.basisPoints + share * (after.basisPoints - before.basisPoints);
}
