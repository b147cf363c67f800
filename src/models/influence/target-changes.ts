import { addScaled } from "../../math/matrix/vectors.js";
import { rowsOf } from "../sample.js";
import { groupCount, sumByGroup } from "./groups.js";
import type { FittedWindow } from "./joint-influence.js";
import { type Changes, noChanges, rescaledChanges, type Tangent } from "./tangent.js";

/**
 * How the estimated target moves along the directions of a tangent that is at the window's start: with the innovations
 * that it averages and, in the directions that stand for groups of bars, by those bars' own surprises.
 */
export function targetChanges(tangent: Tangent, { sample, firstBar }: FittedWindow): Changes {
  const { size, state } = tangent.filter;
  const { a, b, corrected } = state.model.joint;
  const { innovation: v, innovationChanges: dv, lastQ } = tangent;
  const bars = sample[0].values.length;
  const changes = noChanges(tangent.state.q.length, dv[0].length);
  const surprises = noChanges(changes.length, bars);
  const products = new Float64Array(size * size);
  // A surprise lingers in Q, and so in the products of the window's later bars.
  const echoes = new Float64Array(bars);
  for (let t = bars - 2; t >= 0; t--) echoes[t] = a + (a + b) * echoes[t + 1];

  for (const row of rowsOf(sample)) {
    const t = state.bar - firstBar;
    const correlation = corrected ? undefined : tangent.filter.correlation().slice();
    tangent.update(row, "diagonal");
    const expected = correlation ?? lastQ;
    for (let i = 0, k = 0; i < size; i++) {
      for (let j = 0; j <= i; j++, k++) {
        const [total, dvi, dvj] = [changes[k], dv[i], dv[j]];
        const byVi = v[j] / bars;
        const byVj = v[i] / bars;
        for (let d = 0; d < total.length; d++) total[d] += byVi * dvi[d] + byVj * dvj[d];
        products[i * size + j] += v[i] * byVi;
        surprises[k][(firstBar + t) % bars] = (1 + echoes[t]) * (v[i] * v[j] - expected[i * size + j]);
      }
    }
  }
  for (const [k, own] of surprises.entries())
    addScaled(changes[k].subarray(0, groupCount(bars)), 1 / bars, sumByGroup(own));
  if (!corrected) return changes;
  return rescaledChanges(products, changes, noChanges(size, dv[0].length), noChanges(changes.length, dv[0].length));
}
