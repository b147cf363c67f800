import { openPriceFile, type PriceFile } from "../../connectors/files/prices.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { formatDate, formatDuration, formatTime } from "../../src/market/time.js";
import { printLine, printTable } from "../output/print.js";
import type { Inspection } from "./inspection.js";

export async function inspectPrices(path: string, format: FileFormat): Promise<Inspection> {
  const report = reportOn(await openPriceFile(path, format));
  return { report, print: () => printReport(report) };
}

interface Point {
  readonly time: string;
  readonly price: number;
}

interface Report extends Pick<PriceFile, "layout" | "dateOnly" | "skipped" | "notes"> {
  readonly spacing: string | undefined;
  readonly symbols: readonly { symbol: string; rows: number; first: Point; last: Point }[];
}

function reportOn({ layout, dateOnly, spacingMs, symbols, skipped, notes }: PriceFile): Report {
  const format = dateOnly ? formatDate : formatTime;
  return {
    layout,
    dateOnly,
    spacing: spacingMs === undefined ? undefined : formatDuration(spacingMs),
    symbols: symbols.map(({ symbol, rows, first, last }) => ({
      symbol,
      rows,
      first: { time: format(first.timeMs), price: first.price },
      last: { time: format(last.timeMs), price: last.price },
    })),
    skipped,
    notes,
  };
}

/** Hides the binary noise in a quote's mid. */
const formatPrice = (price: number): string => String(Number(price.toPrecision(12)));

function printReport({ layout, spacing, symbols, skipped, notes }: Report): void {
  printLine(`Layout: ${layout}${spacing === undefined ? "" : `, every ${spacing}`}`);
  printTable(
    ["Symbol", "Rows", "First", "Price", "Last", "Price"],
    symbols.map(({ symbol, rows, first, last }) => [
      symbol,
      String(rows),
      first.time,
      formatPrice(first.price),
      last.time,
      formatPrice(last.price),
    ]),
  );
  if (skipped.length > 0) {
    printTable(
      ["Skipped", "Count", "First on line"],
      skipped.map(({ reason, rows, firstLine }) => [reason, String(rows), String(firstLine)]),
    );
  }
  for (const note of notes) printLine(note);
}
