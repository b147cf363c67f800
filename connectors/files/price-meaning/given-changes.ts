import type { FileFormat } from "../../../src/config/connectors.js";
import { type DatedAmount, readDatedAmounts } from "../../../src/config/dated-amounts.js";
import { DAY_MS } from "../../../src/market/time.js";
import { flagOf } from "../wording.js";
import type { PriceChange, Step } from "./changes.js";
import { listedSplit } from "./stated-changes.js";

type Change = Pick<PriceChange, "kind" | "ratio" | "gap">;

const OPTIONS = {
  splits: (amount, step) => listedSplit(step, amount, true),
  unitChanges: (amount) => ({ kind: "unit", ratio: 1 / amount, gap: 0 }),
  rolls: (amount) => ({ kind: "roll", ratio: 1, gap: amount }),
} satisfies Partial<Record<keyof FileFormat, (amount: number, step: Step) => Change>>;

/** The changes that the options state. */
export class GivenChanges {
  private readonly bySymbol = new Map<string, (DatedAmount & { key: keyof typeof OPTIONS })[]>();

  constructor(format: FileFormat) {
    for (const key of Object.keys(OPTIONS) as (keyof typeof OPTIONS)[]) {
      for (const given of readDatedAmounts(format[key] ?? "") ?? [])
        this.bySymbol.set(given.symbol, [...(this.bySymbol.get(given.symbol) ?? []), { ...given, key }]);
    }
  }

  has(symbol: string): boolean {
    return this.bySymbol.has(symbol);
  }

  /** A date stands for the first price from its midnight in UTC on. */
  at({ symbol, from, to }: Step): PriceChange | undefined {
    const given = this.bySymbol.get(symbol)?.find(({ timeMs }) => from.timeMs < timeMs && timeMs <= to.timeMs);
    if (!given) return undefined;
    return { symbol, from, to, ...OPTIONS[given.key](given.amount, { symbol, from, to }), source: flagOf(given.key) };
  }
}

/** Whether the step goes from one date in UTC to another. */
export function changesDate({ from, to }: Step): boolean {
  return Math.floor(from.timeMs / DAY_MS) !== Math.floor(to.timeMs / DAY_MS);
}
