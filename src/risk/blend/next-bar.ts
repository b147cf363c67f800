// The next bar's scenarios for a linear book, from two views of it. Neither needs the root of a matrix.
import { dot } from "../../math/matrix/products.js";
import { clamp, meanSquare } from "../../math/moments.js";
import type { DccWeights } from "../../models/correlation/dcc-target.js";
import { capResidual } from "../../models/joint/joint-filter.js";
import { ORDINARY_RESIDUAL } from "../scenarios/residual-scenarios.js";
import type { BookScenarios, LinearBook } from "./linear-book.js";
import { smoothTails } from "./smooth-tails.js";

/** The book view's variance mixes two moving averages of squared profits. The window's mean has the rest of the weight. */
const FAST = { rate: 0.15, weight: 0.4 };
const SLOW = { rate: 0.02, weight: 0.45 };
/** Of its symbols' fitted leverage, which the book view takes over. The fits are noisy, so it is not all. */
const LEVERAGE_SHARE = 0.7;
/** The sum of the squared weights that they give to past bars. */
const SQUARED_WEIGHTS = [FAST, SLOW]
  .flatMap((x) => [FAST, SLOW].map((y) => (x.weight * x.rate * y.weight * y.rate) / (1 - (1 - x.rate) * (1 - y.rate))))
  .reduce((total, term) => total + term);

/** The joint view has its full weight once it explains the higher share of the book view's variance, and none below the lower. */
const [LEAST_AGREEMENT, FULL_AGREEMENT] = [0.4, 0.7];
const JOINT_WEIGHT = 0.5;
/** The standard error of a fitted GARCH's log volatility is about this, over the root of the window. */
const GARCH_ERROR = 2;

/** A jump is replayed at no more than this many times the profit that it would have made. */
const MAX_JUMP_GROWTH = 2;

/** Past profits, each divided by its own volatility, and the volatility of the next. */
interface View {
  readonly residuals: Float64Array;
  readonly volatility: number;
}

export function nextBarScenarios(book: LinearBook, correlationWeights: DccWeights): BookScenarios {
  const bars = book.past.length;
  const own = bookView(book.past, (LEVERAGE_SHARE * book.leveraged) / book.gross || 0);
  const joint = jointView(book.joint, correlationWeights);
  const [ownSize, jointSize] = [own, joint].map(({ residuals }) => Math.sqrt(meanSquare(residuals)));
  if (ownSize === 0) return { profits: new Float64Array(bars), sizeError: 0 };
  const agreement = dot(own.residuals, 0, joint.residuals, 0, bars) / (bars * ownSize * jointSize) || 0;
  const weight = jointWeightAt(agreement);
  // Separate GARCH margins add noise to a hedge. Only the part of the joint view that follows the book is its risk.
  const [ownRisk, jointRisk] = [own.volatility * ownSize, joint.volatility * jointSize * agreement];
  const [fromOwn, fromJoint] = [(1 - weight) * ownRisk, weight * jointRisk];
  // A mean of two series that are not quite alike is smaller than either.
  const restore =
    (fromOwn + fromJoint) / Math.sqrt(fromOwn ** 2 + fromJoint ** 2 + 2 * agreement * fromOwn * fromJoint);
  const [perOwn, perJoint] = [(restore * fromOwn) / ownSize, weight > 0 ? (restore * fromJoint) / jointSize : 0];
  const profits = own.residuals;
  for (let t = 0; t < bars; t++) {
    const most = Math.max(ORDINARY_RESIDUAL * (fromOwn + fromJoint), MAX_JUMP_GROWTH * Math.abs(book.past[t]));
    profits[t] = clamp(perOwn * profits[t] + perJoint * joint.residuals[t], -most, most);
  }
  smoothTails(profits, fromOwn + fromJoint);
  const expected = weight * book.expected;
  if (expected !== 0) for (let t = 0; t < bars; t++) profits[t] += expected;
  const disagreement = weight > 0 ? weight * Math.log(jointRisk / ownRisk) : 0;
  // A square's variance is 2, and a volatility errs by half as much as a variance. Beside a joint view, half of that
  // error already shows as their disagreement.
  const ownError = ((1 - weight) * (1 - weight / JOINT_WEIGHT / 2) * Math.sqrt(2 * SQUARED_WEIGHTS)) / 2;
  return { profits, sizeError: Math.hypot(ownError, (weight * GARCH_ERROR) / Math.sqrt(bars), disagreement) };
}

/** @param agreement The correlation of the two views' residuals. */
export function jointWeightAt(agreement: number): number {
  const explained = Math.max(0, agreement) ** 2;
  return JOINT_WEIGHT * clamp((explained - LEAST_AGREEMENT) / (FULL_AGREEMENT - LEAST_AGREEMENT), 0, 1);
}

/** Virtual historical simulation (Francq and Zakoïan), under a filter that is not fitted to the book. */
function bookView(profits: Float64Array, leverage: number): View {
  const level = meanSquare(profits);
  const residuals = new Float64Array(profits.length);
  if (level === 0) return { residuals, volatility: 0 };
  const floor = (1 - FAST.weight - SLOW.weight) * level;
  let [fast, slow, variance] = [level, level, level];
  for (let t = 0; t < profits.length; t++) {
    const square = profits[t] * (profits[t] - leverage * Math.abs(profits[t]));
    residuals[t] = capResidual(profits[t] / Math.sqrt(variance));
    fast += FAST.rate * (square - fast);
    slow += SLOW.rate * (square - slow);
    variance = floor + FAST.weight * fast + SLOW.weight * slow;
  }
  return { residuals, volatility: Math.sqrt(variance) };
}

/** The DCC's recursion as it is seen along the book: q ← (1 − a − b)·mean(y²) + a·y² + b·q. */
function jointView(profits: Float64Array, { a, b }: DccWeights): View {
  const level = meanSquare(profits);
  const residuals = new Float64Array(profits.length);
  if (level === 0) return { residuals, volatility: 0 };
  const floor = (1 - a - b) * level;
  let q = level;
  for (let t = 0; t < profits.length; t++) {
    residuals[t] = profits[t] === 0 ? 0 : profits[t] / Math.sqrt(q);
    q = floor + a * profits[t] * profits[t] + b * q;
  }
  return { residuals, volatility: Math.sqrt(q) };
}
