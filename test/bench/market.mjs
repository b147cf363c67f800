import { Random } from "../../dist/src/math/sampling/random.js";

const SECTORS = 10;
const NU = 7;

/**
 * Each asset's log returns. Every asset has GJR dynamics of its own and t shocks, which load on a sector and on a market
 * whose grip wanders, so that the correlations move.
 */
export function simulateReturns(assets, bars, seed = 1) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const margins = Array.from({ length: assets }, () => ({
    alpha: between(0.02, 0.06),
    gamma: between(0.03, 0.1),
    persistence: between(0.95, 0.99),
    volatility: between(0.005, 0.02),
    variance: 1,
    returns: new Float64Array(bars),
  }));
  for (let t = 0, grip = 0; t < bars; t++) {
    grip = 0.98 * grip + 0.2 * random.normal();
    const loading = 0.5 + 0.25 * Math.tanh(grip);
    const market = loading * random.normal();
    const sectors = Array.from({ length: SECTORS }, () => 0.3 * random.normal());
    const own = Math.sqrt(1 - loading ** 2 - 0.3 ** 2);
    let chiSquare = 0;
    for (let k = 0; k < NU; k++) chiSquare += random.normal() ** 2;
    for (const [i, margin] of margins.entries()) {
      const { alpha, gamma, persistence, volatility, variance } = margin;
      const shock =
        Math.sqrt((variance * (NU - 2)) / chiSquare) * (market + sectors[i % SECTORS] + own * random.normal());
      margin.returns[t] = volatility * shock;
      margin.variance =
        1 -
        persistence +
        (shock < 0 ? alpha + gamma : alpha) * shock ** 2 +
        (persistence - alpha - gamma / 2) * variance;
    }
  }
  return margins.map(({ returns }) => returns);
}
