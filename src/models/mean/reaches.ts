import type { Dynamics } from "../dynamics/equation.js";
import type { IsShut } from "../steps.js";

/** How far each symbol's shock on each step moves one asset's sum: on its own bar, and through the means on later ones. */
export function reachesOf(
  equations: readonly Dynamics[],
  own: number,
  scales: Float64Array,
  isShut: IsShut,
): { asset: number; byStep: Float64Array }[] {
  const isLed = equations[own].terms?.links.some(({ lead }) => lead !== 0);
  const reaches = (isLed ? [...equations.keys()] : [own]).map((asset) => ({
    asset,
    byStep: new Float64Array(scales.length),
  }));
  // By symbol, how far its return on the next step moves the sum.
  let later = new Float64Array(reaches.length);
  for (let k = scales.length - 1; k >= 0; k--) {
    const now = later.map(
      (reach, r) => equations[reaches[r].asset].phi * reach + (reaches[r].asset === own ? scales[k] : 0),
    );
    if (isLed)
      for (const [r, { terms }] of equations.entries())
        if (!isShut(r, k)) for (const { asset, lead } of terms?.links ?? []) now[asset] += lead * later[r];
    for (const [r, { asset, byStep }] of reaches.entries()) {
      if (isShut(asset, k)) now[r] = later[r];
      else byStep[k] = now[r] + (equations[asset].terms?.theta ?? 0) * later[r];
    }
    later = now;
  }
  return reaches;
}
