import { type MonoTypeOperatorFunction, type Observable, tap } from "rxjs";
import { priceSource } from "../../connectors/configured/files.js";
import type { PriceFile } from "../../connectors/files/prices.js";
import { suggest } from "../../src/config/faults.js";
import type { Settings } from "../../src/config/load.js";
import { setUpMarket } from "../../src/definition/market-setup.js";
import { InputError } from "../../src/errors.js";
import type { Bar } from "../../src/market/bars/bar.js";
import { DAY_MS, formatDuration, SECOND_MS } from "../../src/market/time.js";
import type { Acknowledged } from "../../src/pipeline/acknowledged.js";
import type { Counters } from "../../src/pipeline/counters.js";
import { nonPositiveAdvice } from "../../src/pipeline/feeds/bad-prices.js";
import { barsOf } from "../../src/pipeline/input/bars.js";
import type { Taken } from "../../src/pipeline/input/intake.js";
import type { Log } from "../../src/pipeline/ports.js";

const WEEK_MS = 7 * DAY_MS;
const NIGHT_MS = DAY_MS / 3;

export function symbolsIn(files: readonly PriceFile[]): string[] {
  return [...new Set(files.flatMap(({ symbols }) => symbols.map(({ symbol }) => symbol)))];
}

export function requireSymbols(files: readonly PriceFile[], wanted: readonly string[]): void {
  const present = symbolsIn(files);
  const missing = wanted.find((symbol) => !present.includes(symbol));
  if (missing !== undefined)
    throw new InputError(`no price for ${missing}; ${suggest(missing, present)}`, {
      file: files
        .map(({ path }) => path)
        .slice(0, 3)
        .join(", "),
    });
}

/** The longest of the files' own spacings. */
export function inferBarMs(files: readonly PriceFile[]): number {
  return Math.max(
    ...files.map(({ path, dateOnly, spacingMs = 0 }) => {
      if (dateOnly || spacingMs >= DAY_MS) return DAY_MS;
      if (spacingMs >= SECOND_MS && spacingMs % SECOND_MS === 0) return spacingMs;
      throw new InputError("the prices are not evenly spaced; choose a length of bar, such as --bar 1m", {
        file: path,
      });
    }),
  );
}

/** For commands that need the bars and no monitor. */
export function barsIn(
  files: readonly PriceFile[],
  { definition, rules }: Settings,
  counters: Counters,
): Observable<Acknowledged<Bar>> {
  const { quotings } = setUpMarket(definition);
  const onTaken = ({ closed }: Taken): void =>
    counters.noteRejections(closed.rejections.filter(({ symbol }) => symbol === undefined || quotings.has(symbol)));
  return barsOf([priceSource("files", files, definition)], { definition, rules, isLive: false, onTaken });
}

/** Days without a price pass for holidays, so a week's move is taken for one bar's. */
export function warnOfSparsePrices(files: readonly PriceFile[], log: Log): void {
  for (const { path, spacingMs = 0 } of files) {
    if (spacingMs >= WEEK_MS)
      log.warn(
        `${path} has prices ${formatDuration(spacingMs)} apart. Each counts as one bar, so VaR is not of one day`,
      );
  }
}

/** Passes the bars on, and tells at their end if they are intraday and pause for a night about every week or oftener. */
export function noticingNights(onNights: () => void): MonoTypeOperatorFunction<Acknowledged<Bar>> {
  let [firstMs, lastMs, pauses] = [Number.NaN, Number.NaN, 0];
  return tap({
    next({ value: bar }): void {
      if (bar.startMs - lastMs >= NIGHT_MS && bar.endMs - bar.startMs < DAY_MS) pauses++;
      [firstMs, lastMs] = [Number.isNaN(firstMs) ? bar.startMs : firstMs, bar.endMs];
    },
    complete(): void {
      if (pauses > 0 && pauses >= Math.floor((lastMs - firstMs) / WEEK_MS)) onNights();
    },
  });
}

export function rejectedCounts({ rejected }: Counters): Record<string, number> {
  return Object.fromEntries([...rejected].filter(([, count]) => count > 0));
}

export function warnOfRejections(counters: Counters, log: Log): void {
  const counts = Object.entries(rejectedCounts(counters)).map(
    ([reason, count]) => `${reason} ${count.toLocaleString("en-US")}`,
  );
  if (counts.length > 0) log.warn(`Prices not used: ${counts.join(", ")}`);
  if (counters.nonPositiveSymbols.size > 0) log.error(nonPositiveAdvice([...counters.nonPositiveSymbols]));
}
