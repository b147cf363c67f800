import { readFills } from "../../connectors/files/fills.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { formatTime } from "../../src/market/time.js";
import { type Trade, targetOf } from "../../src/portfolio/trades.js";
import { printLine, printTable } from "../output/print.js";
import type { Inspection } from "./inspection.js";

/** Stands for the portfolio that a config would give. */
const ANY_BOOK = "the config's book";
const MOST_PRINTED = 50;

interface Shown extends Pick<Trade, "kind" | "id" | "portfolio"> {
  readonly line: number | undefined;
  readonly time: string | undefined;
  readonly symbol?: string;
  readonly quantity?: number;
  readonly price?: number;
  readonly amends: string | undefined;
}

export async function inspectFills(path: string, format: FileFormat): Promise<Inspection> {
  const { messages, columns, passedOver, notes } = await readFills(path, format, {
    placeDate: (midnightMs) => midnightMs,
    books: [],
    soleBook: ANY_BOOK,
  });
  const fills = messages.flatMap(({ trade, line }) => (typeof trade === "string" ? [] : [shown(trade, line)]));
  const refused = messages.flatMap(({ trade, line }) => (typeof trade === "string" ? [{ line, cause: trade }] : []));
  const print = (): void => {
    printRows(
      ["Line", "Time", "Portfolio", "Kind", "Symbol", "Units", "Price", "Amends"],
      fills.map((one) => [
        one.line,
        one.time,
        one.portfolio,
        one.kind,
        one.symbol,
        one.quantity,
        one.price,
        one.amends,
      ]),
    );
    printRows(
      ["Line", "Passed over as", "Action", "Symbol", "Units", "Amount"],
      passedOver.map(({ line, reason, action, symbol, quantity, amount }) => [
        line,
        reason,
        action,
        symbol,
        quantity,
        amount,
      ]),
    );
    printRows(
      ["Line", "Refused"],
      refused.map(({ line, cause }) => [line, cause]),
    );
    for (const note of notes) printLine(note);
  };
  return { report: { columns, fills, passedOver, refused, notes }, print };
}

function shown(trade: Trade, line: number | undefined): Shown {
  const { kind, id, portfolio, timeMs } = trade;
  const terms = trade.kind === "fill" && { symbol: trade.symbol, quantity: trade.quantity, price: trade.price };
  const time = timeMs === undefined ? undefined : formatTime(timeMs);
  return { line, kind, id, time, portfolio, ...terms, amends: targetOf(trade) };
}

function printRows(head: readonly string[], rows: readonly (readonly (string | number | undefined)[])[]): void {
  if (rows.length === 0) return;
  printTable(
    head,
    rows.slice(0, MOST_PRINTED).map((row) => row.map((cell) => String(cell ?? ""))),
  );
  if (rows.length > MOST_PRINTED) printLine(`And ${rows.length - MOST_PRINTED} more, which --json lists.`);
}
