import type { Freshness } from "../../market/risk-factor.js";
import { remembered } from "../../math/remembered.js";
import { YEAR_MS } from "../expiry.js";
import type { Levels, Need } from "../pricer.js";
import type { Column, Scenarios } from "../scenarios.js";
import { aboveZero, type Volatility } from "./volatility.js";

export interface SurfacePoint {
  readonly tenor: string;
  /** The strike, in per cent of the underlying's price. */
  readonly moneyness: number;
  readonly symbol: string;
}

export const TENOR = /^([1-9]\d{0,3})([DWMY])$/;
const PER_YEAR: Readonly<Record<string, number>> = { D: 365, W: 365 / 7, M: 12, Y: 1 };
/** Shorter tenors stay linked if the option will come to them within this many years, as it may within a horizon. */
const LOOK_AHEAD = 1 / 12;
const PROXIES = 6;

export function yearsOfTenor(tenor: string): number {
  const [, count, unit] = TENOR.exec(tenor) ?? [];
  return Number(count) / PER_YEAR[unit];
}

/** For each point, the nearest others, the nearest first. A tenor twice as long is as far as ten points of moneyness. */
export function neighboursOn(points: readonly SurfacePoint[]): (symbol: string) => string[] {
  return (symbol) => {
    const own = points.find((point) => point.symbol === symbol);
    if (!own) return [];
    const distance = ({ tenor, moneyness }: SurfacePoint): number =>
      Math.hypot(Math.log2(yearsOfTenor(tenor) / yearsOfTenor(own.tenor)), (moneyness - own.moneyness) / 10);
    const others = points.filter((point) => point !== own).sort((a, b) => distance(a) - distance(b));
    return others.slice(0, PROXIES).map((point) => point.symbol);
  };
}

/** The points of one tenor, in order of moneyness. */
interface Smile {
  readonly years: number;
  readonly moneyness: readonly number[];
  /** Their places among the levels. */
  readonly places: readonly number[];
}

/** A smile, and what the square of its volatility counts for in the square of the option's. */
interface Share extends Omit<Smile, "years"> {
  readonly weight: number;
}

/** Volatility is linear in moneyness, total variance is linear in time, and beyond the last points both are level. */
export class Surface implements Volatility {
  /** In order of tenor. */
  private readonly smiles: readonly Smile[];

  /** @param scale The volatility for a level of 1. */
  constructor(
    points: readonly SurfacePoint[],
    private readonly scale: number,
    private readonly strike: number,
    private readonly expiryMs: number,
  ) {
    const byTenor = new Map<number, number[]>();
    for (const [i, { tenor }] of points.entries()) remembered(byTenor, yearsOfTenor(tenor), () => []).push(i);
    const smiles = [...byTenor].map(([years, members]): Smile => {
      members.sort((a, b) => points[a].moneyness - points[b].moneyness);
      return { years, moneyness: members.map((i) => points[i].moneyness), places: members.map((i) => i + 1) };
    });
    this.smiles = smiles.sort((a, b) => a.years - b.years);
  }

  /** The points around the option are essential. The rest of the tenors in reach refine its scenarios. */
  readonly needs = (freshness: readonly Freshness[], timeMs: number, levels: Levels): Need[] => {
    const needs = freshness.map((_, i): Need => (i === 0 ? "essential" : "none"));
    const years = this.yearsAt(timeMs);
    const tenors = this.smiles.map((smile) => smile.years);
    const [shorter, longer] = around(tenors, years);
    for (const { places } of this.smiles.slice(around(tenors, years - LOOK_AHEAD)[0], longer + 1))
      for (const place of places) if (freshness[place] !== "unpriced") needs[place] = "useful";
    for (const { moneyness, places } of [this.smiles[shorter], this.smiles[longer]])
      for (const k of around(moneyness, this.moneynessAt(levels[0]))) needs[places[k]] = "essential";
    return needs;
  };

  at(levels: Levels, timeMs: number): number {
    const moneyness = this.moneynessAt(levels[0]);
    let variance = 0;
    for (const share of this.sharesAt(timeMs, (place) => !Number.isNaN(levels[place])))
      variance += share.weight * readingOf(share, moneyness, levels).level ** 2;
    return aboveZero(this.scale * Math.sqrt(variance));
  }

  slopes(levels: Levels, timeMs: number): number[] {
    const slopes = levels.map(() => 0);
    const factor = this.scale ** 2 / this.at(levels, timeMs);
    for (const { weight, level, gradient } of this.readingsAt(levels, timeMs))
      for (let i = 0; i < slopes.length; i++) slopes[i] += factor * weight * level * gradient[i];
    return slopes;
  }

  /** From σ² = Σ weight·level², in which a smile's level bends only with the spot. */
  curvatures(levels: Levels, timeMs: number): number[][] {
    const [volatility, slopes] = [this.at(levels, timeMs), this.slopes(levels, timeMs)];
    const readings = this.readingsAt(levels, timeMs);
    return slopes.map((row, i) =>
      slopes.map((column, j) => {
        let sum = 0;
        for (const { weight, level, gradient, withSpot } of readings)
          sum += weight * (gradient[i] * gradient[j] + (i * j === 0 ? level * withSpot[i + j] : 0));
        return (this.scale ** 2 * sum - row * column) / volatility;
      }),
    );
  }

  inScenarios({ count, levels }: Scenarios, timeMs: number): Column {
    const spots = levels[0] as Column;
    const variances = new Float64Array(count);
    for (const { weight, moneyness, places } of this.sharesAt(timeMs, (place) => levels[place] !== undefined)) {
      const columns = places.map((place) => levels[place] as Column);
      const last = moneyness.length - 1;
      for (let s = 0; s < count; s++) {
        const own = this.moneynessAt(spots[s]);
        let k = 0;
        while (k < last && moneyness[k + 1] <= own) k++;
        let level = columns[k][s];
        if (k < last && own > moneyness[k])
          level += ((columns[k + 1][s] - level) * (own - moneyness[k])) / (moneyness[k + 1] - moneyness[k]);
        variances[s] += weight * level * level;
      }
    }
    for (let s = 0; s < count; s++) variances[s] = aboveZero(this.scale * Math.sqrt(variances[s]));
    return variances;
  }

  /** Each smile's level at the option's moneyness, its gradient in the levels, and that gradient's change with the spot. */
  private readingsAt(
    levels: Levels,
    timeMs: number,
  ): { weight: number; level: number; gradient: number[]; withSpot: number[] }[] {
    const [spot] = levels;
    const moneyness = this.moneynessAt(spot);
    return this.sharesAt(timeMs, (place) => !Number.isNaN(levels[place])).map((share) => {
      const { level, low, high, part, perPoint } = readingOf(share, moneyness, levels);
      const [gradient, withSpot] = [levels.map(() => 0), levels.map(() => 0)];
      const partPerSpot = (-perPoint * moneyness) / spot;
      gradient[0] = (levels[high] - levels[low]) * partPerSpot;
      gradient[low] += 1 - part;
      gradient[high] += part;
      withSpot[0] = (-2 * gradient[0]) / spot;
      withSpot[low] -= partPerSpot;
      withSpot[high] += partPerSpot;
      return { weight: share.weight, level, gradient, withSpot };
    });
  }

  /** The one or two smiles around the time that is left, with just the points that are linked. */
  private sharesAt(timeMs: number, isLinked: (place: number) => boolean): Share[] {
    const years = this.yearsAt(timeMs);
    const linked = this.smiles.filter(({ places }) => places.some(isLinked));
    const tenors = linked.map((smile) => smile.years);
    const [shorter, longer] = around(tenors, years).map((k) => linked[k]);
    const shareOf = ({ moneyness, places }: Smile, weight: number): Share =>
      places.every(isLinked)
        ? { weight, moneyness, places }
        : { weight, moneyness: moneyness.filter((_, k) => isLinked(places[k])), places: places.filter(isLinked) };
    if (shorter === longer) return [shareOf(shorter, 1)];
    const part = (years - shorter.years) / (longer.years - shorter.years);
    return [shareOf(shorter, ((1 - part) * shorter.years) / years), shareOf(longer, (part * longer.years) / years)];
  }

  private moneynessAt(spot: number): number {
    return (100 * this.strike) / spot;
  }

  private yearsAt(timeMs: number): number {
    return (this.expiryMs - timeMs) / YEAR_MS;
  }
}

/** A smile between two of its points, which are given by their places among the levels. */
interface Reading {
  readonly level: number;
  readonly low: number;
  readonly high: number;
  /** How far it is from the one to the other, and what a point of moneyness adds to that. */
  readonly part: number;
  readonly perPoint: number;
}

function readingOf({ moneyness, places }: Share, own: number, levels: Levels): Reading {
  const [below, above] = around(moneyness, own);
  const [low, high] = [places[below], places[above]];
  const perPoint = below === above ? 0 : 1 / (moneyness[above] - moneyness[below]);
  const part = perPoint && perPoint * (own - moneyness[below]);
  return { level: levels[low] + part * (levels[high] - levels[low]), low, high, part, perPoint };
}

/** The places of the nodes on either side of a value. Beyond the ends, both are the nearest. */
function around(ascending: readonly number[], value: number): [number, number] {
  const below = ascending.findLastIndex((node) => node <= value);
  return [Math.max(below, 0), Math.min(below + 1, ascending.length - 1)];
}
