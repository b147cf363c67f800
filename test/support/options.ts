// Textbook prices that share no code with the pricers under test.
import { normal } from "../../src/math/distributions/normal.js";

export function blackScholes({ type, strike, volatility, rate = 0, dividendYield = 0 }, spot, years) {
  const side = type === "call" ? 1 : -1;
  if (years <= 0 || spot <= 0) return { price: Math.max(0, side * (spot - strike)) };
  const forward = spot * Math.exp((rate - dividendYield) * years);
  const deviation = volatility * Math.sqrt(years);
  const d1 = Math.log(forward / strike) / deviation + deviation / 2;
  const [inShares, inCash] = [d1, d1 - deviation].map((d) => side * Math.exp(-rate * years) * normal.cdf(side * d));
  return { price: forward * inShares - strike * inCash, delta: (forward / spot) * inShares };
}

/** Cox, Ross and Rubinstein's tree, averaged over two depths as its error alternates. */
export function americanByTree({ type, strike, volatility, rate = 0, dividendYield = 0 }, spot, years, depth = 400) {
  const side = type === "call" ? 1 : -1;
  const [even, odd] = [depth, depth + 1].map((steps) => {
    const up = Math.exp(volatility * Math.sqrt(years / steps));
    const chance = (Math.exp(((rate - dividendYield) * years) / steps) - 1 / up) / (up - 1 / up);
    const discount = Math.exp((-rate * years) / steps);
    const values = new Float64Array(steps + 2);
    for (let step = steps; step >= 0; step--)
      for (let j = 0, level = spot / up ** step; j <= step; j++, level *= up * up)
        values[j] = Math.max(side * (level - strike), discount * (chance * values[j + 1] + (1 - chance) * values[j]));
    return values[0];
  });
  return (even + odd) / 2;
}
