import { clamp, mean, meanSquare } from "../../../math/moments.js";
import { smoothBlock } from "../../../math/optimise/likelihood.js";
import type { Dynamics } from "../../dynamics/equation.js";
import type { CoefficientSlopes, Trace, VarianceRecursion, VolatilityForm } from "../form.js";

const NO_NEWS = { meanNews: 0, newsVariance: 0 } as const;
/** E|z| of a standard normal. */
const MEAN_SIZE = Math.sqrt(2 / Math.PI);
/** An exponential of a jump is absurd, so no shock takes the variance beyond both its own square and this many times h. */
const MAX_STEP = 10;

/** gamma is a tilt of alpha, so that no shock lowers the variance by being large: the filter would be unstable. */
const BLOCK = smoothBlock({
  names: ["omega", "alpha", "gamma", "beta"],
  lower: [-5, 0, -1, 0],
  upper: [5, 2, 1, 0.9999],
  starts: [
    [0, 0.08, -0.3, 0.99],
    [0, 0.15, -0.3, 0.95],
    [0, 0.25, 0, 0.7],
    [0, 0, 0, 0.5],
  ],
  fromBox: ([omega, alpha, tilt, beta]) => [omega, alpha, alpha * tilt, beta],
  toBox: ([omega, alpha, gamma, beta]) => [omega, alpha, gamma / alpha || 0, beta],
});

const recursion: VarianceRecursion = {
  holds: ({ logarithmic }) => logarithmic !== undefined,
  blankTerms: () => ({ logarithmic: NO_NEWS }),
  termsAfterFit(dynamics, residuals) {
    const news = residuals.map((residual) => newsOf(dynamics, residual));
    return { logarithmic: { meanNews: mean(news), newsVariance: meanSquare(news, mean(news)) } };
  },
  // Where a shock is zero, through |z|, and where a jump meets the cap.
  hasKinks: true,

  start: ({ mu, omega, beta }, presample) => ({ mean: mu, variance: Math.exp(omega) * presample ** beta }),
  next(dynamics, { variance }, { shock, residual }, minVariance) {
    const next = Math.exp(dynamics.omega + newsOf(dynamics, residual) + dynamics.beta * Math.log(variance));
    return clamp(next, minVariance, Math.max(MAX_STEP * variance, shock * shock));
  },
  forecast({ omega, beta, terms }) {
    const { meanNews, newsVariance } = terms?.logarithmic ?? NO_NEWS;
    // ln h is taken as normal, with this variance.
    let spread = 0;
    return ({ variance }) => {
      const centre = omega + meanNews + beta * (Math.log(variance) - spread / 2);
      spread = beta ** 2 * spread + newsVariance;
      return Math.exp(centre + spread / 2);
    };
  },
  // A fall adds (α − γ)·|z|, and a rise (α + γ)·|z|.
  leverage: ({ alpha, gamma }) => clamp(-gamma / alpha || 0, -1, 1),
  slopes: logVarianceSlopes,

  rescaledOmega,
  inflated({ omega, alpha, gamma, beta }, factor) {
    const level = rescaledOmega({ omega, beta }, factor) + (factor - 1) * alpha * MEAN_SIZE;
    return { omega: level, alpha: factor * alpha, gamma: factor * gamma, beta };
  },
};

/** Nelson's ln h′ = ω + α·(|z| − √(2/π)) + γ·z + β·ln h. */
export const egarch: VolatilityForm = { keys: [], recursion, blocks: () => [BLOCK] };

/** What a residual adds to the log variance. */
function newsOf({ alpha, gamma }: Dynamics, residual: number): number {
  return alpha * (Math.abs(residual) - MEAN_SIZE) + gamma * residual;
}

function rescaledOmega({ omega, beta }: Pick<Dynamics, "omega" | "beta">, factor: number): number {
  return omega + 2 * (1 - beta) * Math.log(factor);
}

function logVarianceSlopes(
  { equation: { alpha, gamma, beta }, shocks, variances, presample, minVariance }: Trace,
  { name, ofMean, ofPresample }: CoefficientSlopes,
): Float64Array {
  const [ofOmega, ofAlpha, ofGamma, ofBeta] = BLOCK.names.map((own) => Number(own === name));
  const slopes = new Float64Array(shocks.length);
  slopes[0] = ofOmega + ofBeta * Math.log(presample) + (beta * ofPresample) / presample;
  for (let t = 0; t + 1 < slopes.length; t++) {
    const [shock, shockSlope, next] = [shocks[t], ofMean ? -ofMean[t] : 0, variances[t + 1]];
    if (next === minVariance) slopes[t + 1] = 0;
    else if (next === MAX_STEP * variances[t]) slopes[t + 1] = slopes[t];
    else if (next === shock * shock) slopes[t + 1] = (2 * shockSlope) / shock;
    else {
      const volatility = Math.sqrt(variances[t]);
      const z = shock / volatility;
      const direct = ofOmega + ofAlpha * (Math.abs(z) - MEAN_SIZE) + ofGamma * z + (ofBeta && Math.log(variances[t]));
      const zSlope = shockSlope / volatility - (z * slopes[t]) / 2;
      slopes[t + 1] = direct + (alpha * Math.sign(z) + gamma) * zSlope + beta * slopes[t];
    }
  }
  return slopes;
}
