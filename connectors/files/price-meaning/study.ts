import type { FileFormat } from "../../../src/config/connectors.js";
import { mayBeJump, resemblanceOf, SUSPECT_LOG_MOVE, typicalAfter } from "../../../src/market/jumps.js";
import { DAY_MS } from "../../../src/market/time.js";
import type { LinedBatch } from "../price-file/row-reader.js";
import type { PricePoint } from "../price-file/summary.js";
import { type Findings, logMoveOf, type PriceChange, type Suspect } from "./changes.js";
import { changesDate, GivenChanges } from "./given-changes.js";
import { Signs } from "./signs.js";
import { changesContract, type LinedStep, showsAdditive, statedChange } from "./stated-changes.js";
import type { ColumnsOf } from "./stated-columns.js";

/** What a file's numbers are, beyond their values. */
export interface PriceMeaning extends Findings {
  /** With the root mean square of each one's values. */
  readonly returnLike: ReadonlyMap<string, number>;
  readonly midpointLike: readonly string[];
  readonly isCompounded: boolean;
  /** Of the step to the symbol's first price from another file's last. */
  after(symbol: string, from: PricePoint): Findings;
}

interface Trail {
  readonly signs: Signs;
  readonly isExplained: boolean;
  first?: { readonly to: PricePoint; readonly toLine: number };
  timeMs: number;
  price: number;
  line: number;
  typical: number;
  isAdditive: boolean;
  /** The latest suspect, while it may yet turn out to be a lone print or a stretch in another unit. */
  open?: Suspect;
}

const NIGHT_MS = DAY_MS / 6;
/** A column this small, among returns, is one too, as the risk-free rate is. */
const SMALL_RETURN = 1;
const MAX_SUSPECTS = 10_000;

/** Follows each symbol's prices in order of time, and finds the steps that are, or may be, no returns. */
export class PriceStudy {
  private readonly trails = new Map<string, Trail>();
  private readonly changes: PriceChange[] = [];
  private readonly suspects = new Set<Suspect>();
  private readonly given: GivenChanges;

  constructor(
    private readonly format: FileFormat,
    private readonly columnsOf: ColumnsOf,
    private readonly areCloses: boolean,
  ) {
    this.given = new GivenChanges(format);
  }

  add({ batch, lines }: LinedBatch): void {
    for (let i = 0; i < batch.length; i++) {
      const symbol = batch.symbols[i];
      const timeMs = batch.timesMs[i];
      const price = batch.price(i);
      const trail = this.trails.get(symbol) ?? this.begin(symbol);
      trail.signs.add(price);
      if (price === 0 || timeMs < trail.timeMs) continue;
      if (trail.first) this.follow(symbol, trail, timeMs, price, lines[i]);
      else trail.first = { to: { timeMs, price }, toLine: lines[i] };
      trail.timeMs = timeMs;
      trail.price = price;
      trail.line = lines[i];
    }
  }

  meaning(): PriceMeaning {
    const all = [...this.trails].map(([symbol, { signs }]) => ({ symbol, signs }));
    const areMost = 2 * all.filter(({ signs }) => signs.looksLikeReturns).length > all.length;
    const returns = all.filter(({ signs }) => signs.looksLikeReturns || (areMost && signs.size < SMALL_RETURN));
    const returnLike = new Map(returns.map(({ symbol, signs }) => [symbol, signs.size]));
    return {
      changes: this.changes,
      suspects: [...this.suspects].filter(({ symbol }) => !returnLike.has(symbol)),
      returnLike,
      midpointLike: this.format.negativePrices
        ? []
        : all.flatMap(({ symbol, signs }) => (signs.looksLikeMidpoints ? [symbol] : [])),
      isCompounded: this.format.returns !== undefined,
      after: (symbol, from) => {
        const { first, typical = 0 } = this.trails.get(symbol) ?? {};
        const { change, suspect } = first ? this.judge({ symbol, from, ...first }, typical) : {};
        return { changes: change ? [change] : [], suspects: suspect ? [suspect] : [] };
      },
    };
  }

  private begin(symbol: string): Trail {
    const isExplained = Object.keys(this.columnsOf(symbol)).length > 0 || this.given.has(symbol);
    const trail = {
      signs: new Signs(),
      isExplained,
      timeMs: -Infinity,
      price: 0,
      line: 0,
      typical: 0,
      isAdditive: false,
    };
    this.trails.set(symbol, trail);
    return trail;
  }

  private follow(symbol: string, trail: Trail, timeMs: number, price: number, toLine: number): void {
    const move = price === trail.price ? 0 : Math.log(price / trail.price);
    if (trail.isExplained || mayBeJump(move)) {
      const [from, to] = [
        { timeMs: trail.timeMs, price: trail.price },
        { timeMs, price },
      ];
      const step = { symbol, from, to, fromLine: trail.line, toLine, isAdditive: trail.isAdditive };
      const { change, suspect } = this.judge(step, trail.typical);
      if (change) this.changes.push(change);
      else trail.isAdditive = showsAdditive(step, this.columnsOf(symbol)) ?? trail.isAdditive;
      if (!change && !this.undoes(trail, step, suspect) && suspect && this.suspects.size < MAX_SUSPECTS) {
        this.suspects.add(suspect);
        trail.open = suspect;
      }
    }
    if (!Number.isNaN(move)) trail.typical = typicalAfter(trail.typical, move);
  }

  private judge(step: LinedStep, typical: number): { change?: PriceChange; suspect?: Suspect } {
    const { symbol, from, to } = step;
    const change = this.given.at(step) ?? statedChange(step, this.columnsOf(symbol));
    if (change || this.format.returns) return { change };
    if (changesContract(step, this.columnsOf(symbol)))
      return { suspect: { symbol, from, to, resembles: { kind: "roll" } } };
    const move = from.price > 0 ? logMoveOf(step) : Number.NaN;
    const resembles = resemblanceOf(move, typical, changesDate(step) || to.timeMs - from.timeMs >= NIGHT_MS);
    const isSuspect = resembles && (resembles.isClose || Math.abs(move) >= SUSPECT_LOG_MOVE);
    return isSuspect ? { suspect: { symbol, from, to, resembles } } : {};
  }

  /** Whether the step takes back the open suspect: a lone tick, which the screen rejects, or closes in another unit. */
  private undoes(trail: Trail, step: LinedStep, back: Suspect | undefined): boolean {
    const { open } = trail;
    if (!open) return false;
    const isLoneTick =
      !this.areCloses && open.to.timeMs === step.from.timeMs && !mayBeJump(logMoveOf(open) + logMoveOf(step));
    const units = [open, back].flatMap((one) =>
      one?.resembles.kind === "unit" && one.resembles.isClose ? [{ ...one, ratio: one.resembles.ratio }] : [],
    );
    const isStretch =
      units.length === 2 && Math.abs(units[0].ratio * units[1].ratio - 1) < 1e-9 && this.format.adjust !== "none";
    if (!isLoneTick && !isStretch) return false;
    if (!isLoneTick)
      this.changes.push(
        ...units.map(({ symbol, from, to, ratio }): PriceChange => ({ symbol, from, to, kind: "unit", ratio, gap: 0 })),
      );
    this.suspects.delete(open);
    trail.open = undefined;
    return true;
  }
}
