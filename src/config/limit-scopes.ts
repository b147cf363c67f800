import { type Aliases, symbolFor } from "../instruments/aliases.js";
import type { LimitScope, MeasureName } from "../limits/limit.js";
import { curveFault } from "./curve-names.js";
import type { Path } from "./faults.js";
import type { Config, LimitConfig } from "./schema.js";

const MEASURES_WITH: Readonly<Record<keyof LimitScope, readonly MeasureName[]>> = {
  underlying: ["delta", "gamma", "vega", "theta"],
  curve: ["dv01", "keyRateDv01"],
  tenor: ["keyRateDv01"],
};

/** It has only the keys that are given. A name that leads nowhere is refused, as its limit would always hold. */
export function defineScope(
  limit: LimitConfig,
  { curves = {} }: Config,
  aliases: Aliases,
  refuse: (path: Path, message: string) => void,
): LimitScope {
  const { measure, underlying, curve, tenor } = limit;
  for (const key of ["underlying", "curve", "tenor"] as const)
    if (limit[key] !== undefined && !MEASURES_WITH[key].includes(measure))
      refuse([key], `does not apply to measure ${measure}, but only to ${MEASURES_WITH[key].join(", ")}`);
  const fault = curve === undefined ? undefined : curveFault(curve, Object.keys(curves));
  const tenors = Object.entries(curves).flatMap(([name, own]) =>
    name === (curve ?? name) ? Object.keys(own.tenors) : [],
  );
  if (fault) refuse(["curve"], fault);
  else if (tenors.length === 0 && MEASURES_WITH.curve.includes(measure))
    refuse(["measure"], "needs a curve under curves");
  else if (tenor !== undefined && !tenors.includes(tenor))
    refuse(["tenor"], `must be a tenor of ${curve ?? "a curve"}: ${[...new Set(tenors)].join(", ")}`);
  return {
    ...(underlying !== undefined && { underlying: symbolFor(underlying, aliases) }),
    ...(curve !== undefined && { curve }),
    ...(tenor !== undefined && { tenor }),
  };
}
