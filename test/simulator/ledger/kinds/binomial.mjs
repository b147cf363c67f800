import { blackScholes } from "./black-scholes.mjs";

const STEPS = 96;

/** A Cox-Ross-Rubinstein tree whose last step is Black-Scholes. It starts two steps early, to have three prices today. */
function tree(terms, spot, years, steps) {
  const { type, strike, volatility, rate } = terms;
  const side = type === "call" ? 1 : -1;
  const dt = years / steps;
  const up = Math.exp(volatility * Math.sqrt(dt));
  const discount = Math.exp(-rate * dt);
  const chance = (1 / discount - 1 / up) / (up - 1 / up);
  const values = Float64Array.from({ length: steps + 2 }, (_, ups) => {
    const price = spot * up ** (2 * ups - steps - 1);
    return Math.max(blackScholes(terms, price, dt).price, side * (price - strike));
  });
  for (let step = steps; step >= 2; step--)
    for (let ups = 0, price = spot / up ** step; ups <= step; ups++, price *= up * up)
      values[ups] = Math.max(
        discount * (chance * values[ups + 1] + (1 - chance) * values[ups]),
        side * (price - strike),
      );
  return { price: values[1], delta: (values[2] - values[0]) / (spot * (up ** 2 - up ** -2)) };
}

/** With Richardson's extrapolation, as the error falls with the number of steps. */
export function american(terms, spot, years) {
  if (years <= 0) return blackScholes(terms, spot, years);
  const [fine, coarse] = [STEPS, STEPS / 2].map((steps) => tree(terms, spot, years, steps));
  return { price: 2 * fine.price - coarse.price, delta: 2 * fine.delta - coarse.delta };
}
