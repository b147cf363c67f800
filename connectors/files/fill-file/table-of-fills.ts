import { formatTime } from "../../../src/market/time.js";
import { type TradeMessage, tradeMessageOf } from "../../../src/portfolio/trade-codec.js";
import type { Table } from "../table/table.js";
import { quote } from "../wording.js";
import { inBooks } from "./books.js";
import { withCancels } from "./cancels.js";
import { withoutCoinUnits } from "./coin-units.js";
import { type FillColumns, findFillColumns } from "./columns.js";
import type { Desk } from "./desk.js";
import { requireSingleTrades } from "./doubts.js";
import { type Entry, oldestFirst, readEntries, textAt } from "./entries.js";
import { priceOf } from "./fill-prices.js";
import { withIds } from "./ids.js";
import { withMovements } from "./movements.js";
import { withoutNoTrades } from "./no-trades.js";
import { countedOnce } from "./orders.js";
import { unbookedMovements } from "./other-tables.js";
import { type PassedOver, Remarks } from "./remarks.js";

export interface FillsFile {
  readonly messages: TradeMessage[];
  /** The heading that each field is read from. */
  readonly columns: Readonly<Record<string, string>>;
  readonly passedOver: readonly PassedOver[];
  readonly notes: readonly string[];
}

export async function readTableOfFills(written: Table, desk: Desk): Promise<FillsFile> {
  const table = withoutCoinUnits(written);
  requireSingleTrades(table);
  const columns = findFillColumns(table, desk.books);
  const remarks = new Remarks(columns);
  const read = await readEntries(table, columns, desk);
  const trades = countedOnce(withoutNoTrades(read.entries, columns, desk, remarks), columns, remarks);
  const booked = inBooks(trades, table, columns, desk);
  const named = withIds(oldestFirst(booked.entries), table.path, columns);
  const entries = withMovements(withCancels(named, columns, remarks), columns, desk, remarks);
  const isPlain = read.entries.every((entry) => entry.isPlain) && entries.length === read.entries.length;
  // Of two corrections of one time, the lower in the file counts.
  if (isPlain && !entries.some(({ action }) => action === "cancel")) entries.sort((a, b) => a.line - b.line);
  const priceHeading = table.header[columns.price ?? -1] ?? "";
  const messages = entries.map((entry) =>
    messageOf(
      entry,
      columns,
      (entry.fault ?? entry.cancels) ? entry.price : priceOf(entry, priceHeading, columns, desk, remarks),
    ),
  );
  const { id, portfolio, symbols, actions, isSided, quantity, price, broker } = columns;
  const used = {
    id,
    time: read.time,
    portfolio,
    symbol: symbols[0],
    side: isSided ? actions[0] : undefined,
    quantity,
    price,
  };
  const headings = Object.entries(used).flatMap(([field, i]) => (i === undefined ? [] : [[field, table.header[i]]]));
  const layout = `Read as ${broker ? `a history from ${broker.name}` : "a broker's history"}: ${headings
    .map(([field, heading]) => `${field} from ${quote(heading)}`)
    .join(", ")}.`;
  return {
    messages,
    columns: Object.fromEntries(headings),
    passedOver: remarks.passedOver,
    notes: [
      ...table.notes,
      ...(await unbookedMovements(table)),
      ...(isPlain ? [] : [layout]),
      ...(broker?.pricesInCash ? ["Prices are money for a contract, and are divided by its multiplier."] : []),
      ...(isPlain || price !== undefined ? [] : ["No column gives a price, so fills are taken at their bars' closes."]),
      ...read.notes,
      ...booked.notes,
      ...remarks.notes,
    ],
  };
}

function messageOf(entry: Entry, columns: FillColumns, price: Entry["price"]): TradeMessage {
  const { id, timeMs, portfolio, cancels, corrects, symbol, quantity, side, words, line, fault } = entry;
  const { raw, trade } = tradeMessageOf({
    id,
    time: timeMs === undefined ? undefined : formatTime(timeMs),
    portfolio,
    ...(corrects !== undefined && { corrects }),
    // A cancel's row may repeat the trade that it cancels, or leave it blank.
    ...(cancels !== undefined
      ? { cancels }
      : {
          symbol: symbol ?? textAt(entry, columns.symbols[0]),
          quantity,
          side: side ?? (columns.isSided ? words : undefined),
          price,
        }),
  });
  const isUnknown = trade === "side must be buy or sell" && !columns.isHeadedSide && words !== "";
  const unknown = `${quote(words)} is not known; write Buy, Sell, "Transfer in" or "Transfer out" in its place, or remove the row if no units moved`;
  return { raw, trade: fault ?? (isUnknown ? unknown : trade), line };
}
