import { clamp } from "../math/moments.js";

/**
 * How a risk factor's level is read from its quote, and how its moves are measured. Models see a `move`, which adds up
 * over bars. Scenarios, shocks and sensitivities are in the `simple` move, in which a holding's profit is linear.
 */
export interface MoveKind {
  /** Of a move: a log return, or a difference in price. */
  readonly unit: "return" | "price";
  /** Its own inverse. */
  fromQuote(quoted: number): number;
  admits(quoted: number): boolean;
  between(from: number, to: number): number;
  toSimple(move: number): number;
  /** The same for a move that a model has made up, which may be absurdly large. */
  toBoundedSimple(move: number): number;
  fromSimple(simple: number): number;
  /** The change in the price of a lot of `shares`, now at `level`, for a simple move of 1. */
  levelPerMove(level: number, shares: number): number;
  /** The size of move that matches a return of 1, by which volatilities of different kinds are compared. */
  movePerReturn(level: number): number;
}

/** A simulated variance can feed on itself, so no scenario moves a price by more than a factor of ten. */
export const MAX_LOG_MOVE = Math.LN10;

export function toSimpleReturn(logReturn: number): number {
  return Math.expm1(clamp(logReturn, -MAX_LOG_MOVE, MAX_LOG_MOVE));
}

const unchanged = (value: number): number => value;

export const LOG: MoveKind = {
  unit: "return",
  fromQuote: unchanged,
  admits: (quoted) => quoted > 0,
  between: (from, to) => Math.log(to / from),
  toSimple: Math.expm1,
  toBoundedSimple: toSimpleReturn,
  fromSimple: Math.log1p,
  levelPerMove: (level) => level,
  movePerReturn: () => 1,
};

/** The feed gives one over the price, as the ECB gives units per euro. */
export const INVERTED: MoveKind = { ...LOG, fromQuote: (quoted) => 1 / quoted };

/** For a level that may be zero or negative. */
export const DIFFERENCE: MoveKind = {
  unit: "price",
  fromQuote: unchanged,
  admits: () => true,
  between: (from, to) => to - from,
  toSimple: unchanged,
  toBoundedSimple: unchanged,
  fromSimple: unchanged,
  levelPerMove: (_, shares) => shares,
  movePerReturn: (level) => Math.abs(level) || 1,
};

export function moveKindOf({ differences, inverted }: { differences: boolean; inverted: boolean }): MoveKind {
  if (differences) return DIFFERENCE;
  return inverted ? INVERTED : LOG;
}
