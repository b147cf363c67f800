import { mean } from "../../math/moments.js";
import { copyOfState } from "../../models/dynamics/equation.js";
import { limitGrowth } from "../../models/dynamics/forecast.js";
import { type Process, type ProcessState, ProcessStep } from "../../models/dynamics/process.js";
import { emptyRow } from "../../models/sample.js";
import type { Steps } from "../../models/steps.js";
import { MAX_VARIANCE_GROWTH } from "../../models/volatility/garch.js";

/**
 * Runs the live recursion along each path, all symbols together. One that is shut on a step has no return on it.
 * @param residuals By symbol and scenario.
 * @param orders For each step, the scenario that each path takes.
 * @param totals Receives each symbol's summed returns, by path.
 */
export function takeJointSteps(
  process: Process,
  today: ProcessState,
  { count, scales }: Steps,
  { residuals, orders }: { residuals: readonly Float64Array[]; orders: readonly Uint32Array[] },
  totals: readonly Float64Array[],
): void {
  const size = residuals.length;
  const stepper = new ProcessStep(process);
  const state = { margins: today.margins.map(copyOfState), q: today.q.slice() };
  const [row, drawn] = [emptyRow(size), new Float64Array(size)];
  // The sample's chance drift would add up over the steps, so they are centred.
  const drifts = residuals.map(mean);
  for (let path = 0; path < totals[0].length; path++) {
    state.q.set(today.q);
    for (let i = 0; i < size; i++) {
      const start = today.margins[i];
      state.margins[i].mean = start.mean;
      state.margins[i].variance = start.variance;
      if (start.past) state.margins[i].past?.set(start.past);
      totals[i][path] = 0;
    }
    for (let step = 0; step < count; step++) {
      for (let i = 0; i < size; i++) {
        const margin = state.margins[i];
        margin.variance = Math.min(margin.variance, MAX_VARIANCE_GROWTH * today.margins[i].variance);
        drawn[i] = residuals[i][orders[step][path]] - drifts[i];
        row.observed[i] = Number(scales[i][step] !== 0);
        row.values[i] = row.observed[i] ? margin.mean + Math.sqrt(margin.variance) * drawn[i] : 0;
        totals[i][path] += scales[i][step] * row.values[i];
      }
      stepper.advanceMargins(state.margins, row, drawn);
      if (!process.bekk) continue;
      stepper.advanceCovariance(state, row.observed, drawn);
      limitGrowth(state.q, today.margins);
    }
  }
}
