import { InputError } from "../../../src/errors.js";
import { DAY_MS } from "../../../src/market/time.js";
import { remembered } from "../../../src/math/remembered.js";
import type { SymbolSummary } from "../price-file/summary.js";
import type { PriceFile } from "../prices.js";
import type { Findings, Step } from "./changes.js";
import { changesDate } from "./given-changes.js";

/** Those of files that are read as one series: within each and where one follows another, but each only once. */
export function findingsOf(files: readonly PriceFile[]): Findings {
  const all = [...files.map(({ meaning }) => meaning), ...atJoins(files)];
  const changes = new Map(all.flatMap((one) => one.changes).map((change) => [keyOf(change), change]));
  const suspects = new Map(all.flatMap((one) => one.suspects).map((suspect) => [keyOf(suspect), suspect]));
  return {
    changes: [...changes.values()],
    suspects: [...suspects].flatMap(([key, suspect]) => (changes.has(key) ? [] : [suspect])),
  };
}

/** Daily and intraday files have the same night at different times. */
function keyOf(step: Step): string {
  return `${changesDate(step) ? Math.floor(step.to.timeMs / DAY_MS) : step.to.timeMs} ${step.symbol}`;
}

function atJoins(files: readonly PriceFile[]): Findings[] {
  const stretches = new Map<string, (SymbolSummary & { file: PriceFile })[]>();
  for (const file of files)
    for (const summary of file.symbols) remembered(stretches, summary.symbol, () => []).push({ ...summary, file });
  return [...stretches].flatMap(([symbol, own]) => {
    const compounded = own.length > 1 ? own.find(({ file }) => file.meaning.isCompounded) : undefined;
    if (compounded)
      throw new InputError(`its returns of ${symbol} cannot be joined to another file's; put them all in one file`, {
        file: compounded.file.path,
      });
    let { last: reached } = own.sort((a, b) => a.first.timeMs - b.first.timeMs)[0];
    return own.slice(1).flatMap(({ first, last, file }) => {
      const found = first.timeMs > reached.timeMs ? [file.meaning.after(symbol, reached)] : [];
      if (last.timeMs > reached.timeMs) reached = last;
      return found;
    });
  });
}
