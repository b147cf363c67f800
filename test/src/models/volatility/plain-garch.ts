/** The textbook recursion, from a pre-sample e² = h = mean(e²). */
export function plainLogLikelihood({ mu, phi, omega, alpha, gamma, beta }, returns, distribution) {
  const errors = returns.map((value, t) => value - mu - (t === 0 ? 0 : phi * (returns[t - 1] - mu)));
  const presample = errors.reduce((total, error) => total + error ** 2, 0) / errors.length;
  let variance = omega + (alpha + gamma / 2 + beta) * presample;
  let total = 0;
  for (const error of errors) {
    total += distribution.logPdf(error / Math.sqrt(variance)) - Math.log(variance) / 2;
    variance = omega + alpha * error ** 2 + gamma * Math.min(error, 0) ** 2 + beta * variance;
  }
  return total;
}
