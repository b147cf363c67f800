// A pricer works in levels and its own currency. Models work in moves and the books' currency.

import { scaleInPlace } from "../math/matrix/vectors.js";
import type { Conversion } from "./conversion.js";
import type { Link } from "./links.js";
import type { Levels, Pricer } from "./pricer.js";
import type { Column, SharedWork } from "./scenarios.js";
import { inEachScenario, type Revaluation } from "./sensitivity.js";

/** A contract as it was last marked. */
export interface Mark {
  readonly pricer: Pricer;
  readonly links: readonly Link[];
  readonly levels: Levels;
  readonly timeMs: number;
  /** What a change of 1 in the pricer's price is worth. */
  readonly money: number;
  readonly conversion: Conversion;
  /** The change in the level of a link's quote for a simple move of 1 in its history. */
  levelPerMove(link: Link): number;
}

/** A pricer's profit as a function of the moves of the links, and then of the exchange rate. */
export function inMoves(mark: Mark, profit: (next: Levels) => number): Revaluation {
  const { links, levels, money, conversion } = mark;
  const indexes = links.map(({ index }) => index);
  const scales = links.map((link) => mark.levelPerMove(link));
  const next = [...levels];
  const atTodaysRate: Revaluation = (moves) => {
    for (let k = 0; k < indexes.length; k++) next[indexes[k]] = levels[indexes[k]] + moves[k] * scales[k];
    return money * profit(next);
  };
  return conversion.wrap(atTodaysRate, links.length);
}

/** The profit by `untilMs` in every scenario, all at once where the pricer can do that. */
export function repricedIn(mark: Mark, moves: readonly Column[], untilMs: number, shared: SharedWork): Float64Array {
  const { pricer, links, levels, timeMs, money, conversion } = mark;
  if (!pricer.profits) return inEachScenario(inMoves(mark, pricer.profit(levels, timeMs, untilMs)), moves);
  const next = new Array<Column | undefined>(levels.length).fill(undefined);
  for (const [k, link] of links.entries())
    next[link.index] = shared.levelsAfter(moves[k], levels[link.index], mark.levelPerMove(link));
  const profits = pricer.profits(levels, timeMs, untilMs, { count: moves[0].length, levels: next, shared });
  scaleInPlace(profits, money);
  if (moves.length === links.length) return profits;
  const converted = conversion.wrap((both) => both[0], 1);
  return inEachScenario(converted, [profits, moves[links.length]]);
}
