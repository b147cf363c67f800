import { clamp } from "../../math/moments.js";
import { type JointFilter, MAX_RESIDUAL } from "../../models/joint/joint-filter.js";
import type { ForecastRequest, ScenarioForecast } from "../forecast.js";
import { simulatePaths } from "./paths.js";

/** A larger residual is a jump. Replayed at the volatility that it caused, it would be many times its own size. */
export const ORDINARY_RESIDUAL = 5;

/** The largest residual to replay, where one of size 1 is a log return of `volatility`. A jump may at most double a price. */
export function highestResidual(volatility: number): number {
  return clamp(Math.LN2 / volatility, ORDINARY_RESIDUAL, MAX_RESIDUAL);
}

/** Puts each symbol's residuals, which may be capped in place, through its own mean and volatility. */
export function scenariosFrom(
  filter: JointFilter,
  residuals: readonly Float64Array[],
  request: ForecastRequest,
  out: Float64Array,
): ScenarioForecast {
  const { state } = filter;
  const sources = residuals.map((own, i) => {
    const highest = highestResidual(request.differences[i] ? 0 : filter.volatility(i) * Math.max(...request.scales[i]));
    const { parameters } = state.model.margins[i];
    return { parameters, start: state.margins[i], residuals: own, lowest: -MAX_RESIDUAL, highest };
  });
  return simulatePaths(sources, request, out, state);
}
