import { mean } from "../../math/moments.js";

/**
 * Scales a price's simple returns, in place, so that it gains nothing on average (Duan and Simonato). Log returns of
 * mean zero would gain half their variance, which is more for stocks than for their index, and so pay any index hedge.
 */
export function removeGain(returns: Float64Array): void {
  const gain = mean(returns);
  for (let s = 0; s < returns.length; s++) returns[s] = (returns[s] - gain) / (1 + gain);
}
