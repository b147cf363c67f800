import type { FileFormat } from "../../../src/config/connectors.js";
import { InputError } from "../../../src/errors.js";
import { listed } from "../../../src/wording.js";
import type { LinedBatch } from "../price-file/row-reader.js";
import { settleWith } from "../wording.js";

type Batches = AsyncIterable<LinedBatch> | Iterable<LinedBatch>;
type ReturnUnit = NonNullable<FileFormat["returns"]>;

const GROWTH: Readonly<Record<ReturnUnit, (value: number) => number>> = {
  percent: (value) => 1 + value / 100,
  decimal: (value) => 1 + value,
  log: Math.exp,
  "log-percent": (value) => Math.exp(value / 100),
};

/** Returns with a larger root mean square are likelier to be in per cent. */
const LARGEST_DECIMAL_RETURN = 0.15;

export const RETURNS_NOTE = "The returns are compounded to prices that end at 1, so a position is an amount of money.";

/** @param size The root mean square of the values. */
export function unitRemedy(size: number): string {
  const [likely, other] = size > LARGEST_DECIMAL_RETURN ? ["percent", "decimal"] : ["decimal", "percent"];
  return `${settleWith("returns", likely)}, or ${other}, log or log-percent`;
}

export function returnsAdvice(symbols: readonly string[], size: number): string {
  return `The values of ${listed(symbols)} look like returns, not prices. If they are, ${unitRemedy(size)}, and give positions as amounts of money. For a spread or a yield, pass --differences to risk (in a config, differences: true under instruments)`;
}

/** Turns each symbol's returns, which must be in order of time, into prices that end at 1. */
export async function compounded(read: () => Batches, unit: ReturnUnit, file: string): Promise<() => Batches> {
  async function* grown(levels: Map<string, number>, ends?: ReadonlyMap<string, number>): AsyncGenerator<LinedBatch> {
    for await (const lined of read()) {
      const { batch, lines } = lined;
      for (const [i, symbol] of batch.symbols.entries()) {
        const level = (levels.get(symbol) ?? 1) * GROWTH[unit](batch.price(i));
        if (!(level > 0 && Number.isFinite(level))) {
          const cause = `${batch.price(i)} cannot be a return of ${symbol} under --returns ${unit}`;
          const fix =
            unit === "percent" ? "empty the cell" : `if it is in per cent, ${settleWith("returns", "percent")}`;
          throw new InputError(`${cause}; ${fix}`, { file, line: lines[i] });
        }
        levels.set(symbol, level);
        batch.bids[i] = batch.asks[i] = level / (ends?.get(symbol) ?? 1);
      }
      yield lined;
    }
  }
  const ends = new Map<string, number>();
  for await (const _ of grown(ends));
  return () => grown(new Map(), ends);
}
