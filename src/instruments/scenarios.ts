import { remembered } from "../math/remembered.js";

/** A number for each scenario. Not to be changed. */
export type Column = Float64Array;

/** What contracts that are revalued in the same scenarios have in common. It lasts for one forecast. */
export class SharedWork {
  private readonly numbers = new Map<Column | undefined, number>();
  private readonly done = new Map<string, unknown>();
  private readonly levels = new Map<Column, Map<number, Map<number, Column>>>();

  /** Done once for each key and list of columns. The key must name all else that the result rests on. */
  once<Result>(key: string, columns: readonly (Column | undefined)[], work: () => Result): Result {
    const numbers = columns.map((column) => remembered(this.numbers, column, () => this.numbers.size));
    return remembered(this.done, `${key}|${numbers}`, work) as Result;
  }

  /** level + move × scale, made once. Every factor of every contract asks for it, so it builds no key. */
  levelsAfter(moves: Column, level: number, scale: number): Column {
    const byLevel = remembered(this.levels, moves, () => new Map());
    const byScale = remembered(byLevel, level, () => new Map());
    return remembered(byScale, scale, () => moves.map((move) => level + move * scale));
  }
}

/** The levels at the end of a horizon. */
export interface Scenarios {
  readonly count: number;
  /** By factor, and undefined for one that is left out. Contracts on the same factor get the same array. */
  readonly levels: readonly (Column | undefined)[];
  readonly shared: SharedWork;
}
