/** Φ(x) = ½ + φ(x)·(x + x³/3 + x⁵/15 + …) */
function normalCdf(x) {
  if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
  let sum = 0;
  for (let term = x, n = 3; sum + term !== sum; term *= (x * x) / n, n += 2) sum += term;
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

export function blackScholes({ type, strike, volatility, rate }, spot, years) {
  const side = type === "call" ? 1 : -1;
  if (years <= 0) return { price: Math.max(0, side * (spot - strike)), delta: 0 };
  const spread = volatility * Math.sqrt(years);
  const d1 = (Math.log(spot / strike) + rate * years) / spread + spread / 2;
  const delta = side * normalCdf(side * d1);
  return { price: spot * delta - side * strike * Math.exp(-rate * years) * normalCdf(side * (d1 - spread)), delta };
}

/** By bisection. A price that no volatility gives has the nearest that there is. */
export function impliedVolatility(terms, spot, years, price) {
  let [low, high] = [1e-6, 50];
  while (high - low > 1e-9) {
    const volatility = (low + high) / 2;
    if (blackScholes({ ...terms, volatility }, spot, years).price < price) low = volatility;
    else high = volatility;
  }
  return low;
}
