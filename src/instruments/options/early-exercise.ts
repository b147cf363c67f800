// Finite differences for an American option: a compact fourth-order scheme in the forward price, second-order backward
// differences in the square root of time, and Brennan and Schwartz's sweep for the exercise.

import type { Claim } from "./formula.js";
import { carryOf, PriceGrid } from "./price-grid.js";

export interface CashDividend {
  /** From now. */
  readonly years: number;
  readonly amount: number;
}

const STEPS = 24;
const FEWEST_STEPS = 6;
/** The error in time grows with volatility × √years, and beyond this more steps make up for it. */
const USUAL_DEVIATION = 0.2;
/** By this the option has come to its upper bound, and a wider grid would overflow. */
const MOST_DEVIATION = 8;
/** Further steps for each unit of rate × years, as the value of exercise then moves across the grid. */
const STEPS_PER_CARRY = 120;

let scratch = { earlier: new Float64Array(0), swept: new Float64Array(0) };

/** The values now. @param dividends In order of time, all before expiry. */
export function solveAmerican(
  claim: Claim,
  years: number,
  dividends: readonly CashDividend[],
  given: number,
): PriceGrid {
  const volatility = claim.isNormal ? given : Math.min(given, MOST_DEVIATION / Math.sqrt(years));
  const cash = dividends.reduce((sum, { amount }) => sum + amount, 0);
  const grid = new PriceGrid(claim, years, volatility, cash);
  const { forwards, values, strikeNode } = grid;
  if (scratch.swept.length < values.length)
    scratch = { earlier: new Float64Array(2 * values.length), swept: new Float64Array(2 * values.length) };
  for (let j = strikeNode + 1; j < values.length; j++) values[j] = claim.side * (forwards[j] - claim.strike);
  // Euler and Maclaurin's correction for the payoff's kink, without which the scheme is of second order.
  values[strikeNode] = Math.abs(forwards[strikeNode + 1] - forwards[strikeNode - 1]) / 24;

  const share = claim.isNormal ? Math.min(1, volatility / Math.abs(claim.strike)) : volatility;
  // Each dividend starts the steps afresh, with an error of its own.
  const difficulty = Math.max(1, (share * Math.sqrt(years * (dividends.length + 1))) / USUAL_DEVIATION);
  const steps = STEPS * Math.sqrt(difficulty) + STEPS_PER_CARRY * carryOf(claim, years);
  let solved = 0;
  const rollBackTo = (toGo: number): void => {
    const count = Math.max(FEWEST_STEPS, Math.round(steps * Math.sqrt((toGo - solved) / years)));
    if (toGo > solved) rollBack(grid, claim, volatility, solved, toGo, count);
    solved = toGo;
    grid.fit();
  };
  for (const dividend of dividends.toReversed()) {
    rollBackTo(years - dividend.years);
    addDividend(grid, claim, dividend.amount, solved);
  }
  rollBackTo(years);
  return grid;
}

/**
 * Solves (1 + L/12)·dV/dτ = ν·L·V, where L is the second difference, weighted so that it leaves the forward alone.
 * @param from Years before expiry, as is `to`.
 */
function rollBack(grid: PriceGrid, claim: Claim, volatility: number, from: number, to: number, count: number): void {
  const { forwards, values, step } = grid;
  const { side, strike, rate, dividendYield, isNormal } = claim;
  const { earlier, swept } = scratch;
  const last = values.length - 1;
  const up = isNormal ? 1 : Math.exp(-step / 2);
  const down = 1 / up;
  const nu = volatility ** 2 / (2 * step ** 2 * (isNormal ? 1 : 1 + step ** 2 / 24));
  const firstStep = (to - from) / count ** 2;
  const massUp = up / 12;
  const massDown = down / 12;
  const massOwn = 1 - massUp - massDown;
  // `earlier` holds what a step starts from: at first the values, and then (4·latest − previous) / 3.
  earlier.set(values);
  for (let n = 1; n <= count; n++) {
    const weight = nu * firstStep * (n === 1 ? 1 : (4 * n) / 3) - 1 / 12;
    const diagonal = 1 + weight * (up + down);
    // The matrix has constant diagonals, so its elimination has one pivot throughout.
    const inverse = 2 / (diagonal + Math.sqrt(diagonal ** 2 - 4 * weight ** 2));
    const fromBelow = weight * down * inverse;
    const fromAbove = weight * up * inverse;
    let carried = values[0] - fromAbove * values[1];
    for (let j = 1; j < last; j++) {
      const known = massDown * earlier[j - 1] + massOwn * earlier[j] + massUp * earlier[j + 1];
      carried = known * inverse + fromBelow * carried;
      swept[j] = carried;
    }
    const toGo = from + firstStep * n * n;
    const ofForward = side * Math.exp(dividendYield * toGo);
    const ofStrike = side * strike * Math.exp(rate * toGo);
    let value = Math.max(values[last], ofForward * forwards[last] - ofStrike);
    earlier[last] = values[last] = value;
    for (let j = last - 1; j > 0; j--) {
      const exercise = ofForward * forwards[j] - ofStrike;
      value = swept[j] + fromAbove * value;
      if (value < exercise) value = exercise;
      earlier[j] = value + (value - values[j]) * (1 / 3);
      values[j] = value;
    }
  }
}

/** From just after the price drops to just before. */
function addDividend(grid: PriceGrid, claim: Claim, amount: number, toGo: number): void {
  const { side, strike, rate, dividendYield, isNormal } = claim;
  const drop = amount * Math.exp((rate - dividendYield) * toGo);
  const [ofForward, ofStrike] = [Math.exp(dividendYield * toGo), strike * Math.exp(rate * toGo)];
  const before = grid.forwards.map((forward) => {
    const after = isNormal ? forward - drop : Math.max(forward - drop, 0);
    const held = grid.valueAt(after, isNormal ? after : Math.log(after));
    return Math.max(0, held, side * (ofForward * forward - ofStrike));
  });
  grid.values.set(before);
}
