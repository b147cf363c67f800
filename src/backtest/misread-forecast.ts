import type { Observation } from "./observation.js";

const count = (rows: readonly unknown[]): string => rows.length.toLocaleString("en-US");

/** The first sign that another system's forecasts follow other conventions than ours. */
export function misreadForecast(observations: readonly Observation[]): { index: number; cause: string } | undefined {
  const negative = observations.filter((one) => one.var < 0);
  if (2 * negative.length > observations.length) {
    const cause = `the VaR is negative in ${count(negative)} of ${count(observations)} rows; write VaR and ES as positive losses, and keep a loss negative under pnl`;
    return { index: observations.indexOf(negative[0]), cause };
  }
  for (const [index, { es, var: valueAtRisk }] of observations.entries()) {
    if (es === undefined || es >= valueAtRisk) continue;
    const fix = es < 0 ? "write both as positive losses" : "check that both are at one confidence and not swapped";
    return { index, cause: `the ES of ${es} is below the VaR of ${valueAtRisk}; ${fix}` };
  }
  return undefined;
}
