// A curve is bootstrapped once for each scenario. The change in its discount factors is worked out on a grid of dates, and
// each instrument's flows are mapped onto that grid by Lagrange's weights, so that it costs one sum of rows.

import { combineRows } from "../../math/kernels/combinations.js";
import { Resident } from "../../math/kernels/heap.js";
import { remembered } from "../../math/remembered.js";
import type { Column, Scenarios } from "../scenarios.js";
import type { CashFlows, DiscountCurve } from "./discount-curve.js";
import type { Pillar } from "./pillar.js";

/** A longer stretch is cut into pieces, and so is the time beyond the last pillar. The error grows with the cube of this. */
const PIECE_YEARS = 10.1;

/** The curves of all scenarios up to one pillar, beside the one on which no quote has moved. */
interface Stretch {
  readonly unmoved: DiscountCurve;
  readonly shorter: Stretch | undefined;
  readonly exponents: Column;
  readonly annuities: Column;
  /** By the column of the spread's changes. */
  readonly grids: Map<Column | undefined, Grid>;
  readonly longer: Stretches;
}

type Stretches = Map<DiscountCurve, Map<Column, Stretch>>;

/** The relative change in the discount factor, at evenly spaced times in each piece. Time 0 needs no row. */
interface Grid {
  readonly rows: readonly Resident[];
  /** Time 0, and then the end of each piece. */
  readonly edges: readonly number[];
  longer?: Grid;
}

export interface ScenarioSpread {
  readonly unmoved: number;
  /** As decimals. Undefined for a constant. */
  readonly changes: Column | undefined;
}

export const NO_SPREAD: ScenarioSpread = { unmoved: 0, changes: undefined };

/**
 * What the flows are worth in each scenario, plus `cash`, in a new array.
 * @param unmoved The curve at the end of the horizon, from today's quotes.
 * @param quotes Its pillars' quotes in each scenario.
 */
export function valuesIn(
  { count, shared }: Scenarios,
  unmoved: DiscountCurve,
  quotes: readonly Column[],
  flows: CashFlows,
  spread: ScenarioSpread,
  cash: number,
): Float64Array {
  const { stretches, ones } = shared.once(`curves ${count}`, [], () => ({
    stretches: new Map() as Stretches,
    ones: new Resident(new Float64Array(count).fill(1)),
  }));
  const stretch = stretchOf(stretches, unmoved, quotes);
  let grid = gridOf(stretch, spread.changes);
  const degree = degreeOf(unmoved.pillars[0]);
  const weights = new Array<number>(grid.rows.length + 1).fill(0);
  let piece = 0;
  const value = unmoved.valueOf(flows, spread.unmoved, (worth, years) => {
    while (years > grid.edges[piece + 1]) {
      if (++piece < grid.edges.length - 1) continue;
      grid = grid.longer ??= withPiece(grid, stretch, grid.edges[piece] + PIECE_YEARS, spread.changes);
      for (let node = 0; node < degree; node++) weights.push(0);
    }
    const [from, to] = [grid.edges[piece], grid.edges[piece + 1]];
    addLagrangeWeights(weights, piece * degree, degree, (degree * (years - from)) / (to - from), worth);
  });
  const rows = [ones];
  const amounts = [cash + value];
  for (let node = 1; node < weights.length; node++) {
    if (weights[node] === 0) continue;
    rows.push(grid.rows[node - 1]);
    amounts.push(weights[node]);
  }
  return combineRows(rows, amounts, new Float64Array(count));
}

/** Twice the degree in time of an exponent's change between two pillars, which is exact to second order in the moves. */
function degreeOf({ isPar }: Pillar): number {
  return isPar ? 2 : 4;
}

/** @param at Counted in nodes from the piece's start, whose weight is at `first`. */
function addLagrangeWeights(weights: number[], first: number, degree: number, at: number, worth: number): void {
  for (let node = 0; node <= degree; node++) {
    let [above, below] = [worth, 1];
    for (let other = 0; other <= degree; other++) {
      if (other === node) continue;
      above *= at - other;
      below *= node - other;
    }
    weights[first + node] += above / below;
  }
}

function stretchOf(roots: Stretches, unmoved: DiscountCurve, quotes: readonly Column[]): Stretch {
  const shorter = unmoved.shorter && stretchOf(roots, unmoved.shorter, quotes);
  const percents = quotes[unmoved.pillars.length - 1];
  const byQuotes = remembered(shorter?.longer ?? roots, unmoved, () => new Map());
  return remembered(byQuotes, percents, () => bootstrap(unmoved, shorter, percents));
}

function bootstrap(unmoved: DiscountCurve, shorter: Stretch | undefined, percents: Column): Stretch {
  const pillar = unmoved.pillars[unmoved.pillars.length - 1];
  const [exponents, annuities] = [new Float64Array(percents.length), new Float64Array(percents.length)];
  for (let s = 0; s < percents.length; s++) {
    const previous = shorter?.exponents[s] ?? 0;
    const annuity = shorter?.annuities[s] ?? 0;
    exponents[s] = pillar.solve(percents[s], previous, annuity);
    annuities[s] = annuity + pillar.annuityWithin(previous, exponents[s]);
  }
  return { unmoved, shorter, exponents, annuities, grids: new Map(), longer: new Map() };
}

function gridOf(stretch: Stretch, spreads: Column | undefined): Grid {
  return remembered(stretch.grids, spreads, () => {
    const { shorter, unmoved } = stretch;
    const { fromYears, years } = unmoved.pillars[unmoved.pillars.length - 1];
    const pieces = Math.ceil((years - fromYears) / PIECE_YEARS);
    let grid: Grid = shorter ? gridOf(shorter, spreads) : { rows: [], edges: [0] };
    for (let left = pieces - 1; left >= 0; left--)
      grid = withPiece(grid, stretch, years - ((years - fromYears) * left) / pieces, spreads);
    return grid;
  });
}

function withPiece({ rows, edges }: Grid, stretch: Stretch, to: number, spreads: Column | undefined): Grid {
  const { unmoved, shorter, exponents } = stretch;
  const last = unmoved.pillars.length - 1;
  const [pillar, from] = [unmoved.pillars[last], edges[edges.length - 1]];
  const degree = degreeOf(pillar);
  const added = Array.from({ length: degree }, (_, node) => {
    const years = from + ((to - from) * (node + 1)) / degree;
    const [previousWeight, ownWeight] = [pillar.previousWeight(years), pillar.ownWeight(years)];
    const before = pillar.exponentAt(years, unmoved.exponents[last], unmoved.exponents[last + 1]);
    const changes = new Float64Array(exponents.length);
    for (let s = 0; s < changes.length; s++) {
      const after = previousWeight * (shorter?.exponents[s] ?? 0) + ownWeight * exponents[s];
      changes[s] = Math.expm1(before - after - (spreads?.[s] ?? 0) * years);
    }
    return new Resident(changes);
  });
  return { rows: [...rows, ...added], edges: [...edges, to] };
}

/** The columns of the tenors that are not left out. */
export function quotesIn({ levels }: Scenarios, offset: number, tenors: number): Column[] {
  return levels.slice(offset, offset + tenors).filter((column) => column !== undefined);
}
