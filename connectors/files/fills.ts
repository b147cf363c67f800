import { basename } from "node:path";
import type { FileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import type { FeedMessage } from "../../src/market/feed.js";
import { readNumber } from "../../src/market/json-message.js";
import { formatTime } from "../../src/market/time.js";
import { parcels } from "../../src/pipeline/parcel.js";
import type { Source } from "../../src/pipeline/ports.js";
import { type TradeMessage, tradeCodec, tradeMessageOf } from "../../src/portfolio/trade-codec.js";
import { openBytes } from "./bytes.js";
import { BATCH_TICKS, MAX_POSITION_ROWS } from "./limits.js";
import type { PlaceDate } from "./prices.js";
import { columnsOf, isTotalLabel, type Role } from "./table/headings.js";
import { looksLikeJson } from "./table/json-lines.js";
import { linesOf } from "./table/lines.js";
import { numberReader } from "./table/numbers.js";
import { isFilled } from "./table/rows.js";
import { openTable, type Table } from "./table/table.js";
import { timeReader } from "./table/times.js";
import { count, settleWith } from "./wording.js";

/** A file of fills, in order of time: JSON Lines of the messages that a stream would carry, or a table of fills. */
export async function fillsFileSource(
  name: string,
  path: string,
  format: FileFormat,
  placeDate: PlaceDate,
): Promise<Source<TradeMessage[]>> {
  const messages = (await readJsonLines(path, format)) ?? (await readRows(await openTable(path, format), placeDate));
  const timeOf = ({ trade }: TradeMessage): number => (typeof trade === "string" ? undefined : trade.timeMs) ?? 0;
  messages.sort((a, b) => timeOf(a) - timeOf(b));
  return {
    name,
    open: (signal) =>
      parcels<FeedMessage<TradeMessage[]>>(async (emit) => {
        await emit({ kind: "connected", source: name, partitions: [0] });
        for (let start = 0; start < messages.length; start += BATCH_TICKS) {
          await emit({
            kind: "batch",
            source: name,
            partition: 0,
            batch: messages.slice(start, start + BATCH_TICKS),
            backlog: true,
          });
        }
        await emit({ kind: "ended", source: name, partition: 0 });
      }, signal),
  };
}

async function readJsonLines(path: string, format: FileFormat): Promise<TradeMessage[] | undefined> {
  const file = await openBytes(path);
  if (file.head.includes("PK\x03\x04")) return undefined;
  const codec = tradeCodec();
  const messages: TradeMessage[] = [];
  for await (const { texts } of linesOf(file, format.encoding)) {
    const filled = texts.filter((text) => text.trim() !== "");
    if (messages.length === 0 && filled.length > 0 && !looksLikeJson(filled)) return undefined;
    for (const text of filled) codec.decode(Buffer.from(text), messages);
    requireRoom(path, messages);
  }
  return messages.map((message) =>
    typeof message.trade !== "string" && message.trade.timeMs === undefined
      ? { ...message, trade: "time is missing" }
      : message,
  );
}

async function readRows(table: Table, placeDate: PlaceDate): Promise<TradeMessage[]> {
  const columnOf = (role: Role): number | undefined => columnsOf(table.header, role)[0];
  const [id, portfolio, symbol, quantity, side, price] = (
    ["tradeId", "portfolio", "symbol", "quantity", "side", "price"] as const
  ).map(columnOf);
  if (portfolio === undefined || symbol === undefined || quantity === undefined) {
    throw new InputError(
      `expected columns for the time, portfolio, symbol and quantity; ${settleWith("columns", "id,time,portfolio,symbol,quantity,price")}`,
      table.headerPlace,
    );
  }
  const times = await timeReader(table);
  const readTime = times.start();
  const numbers = await numberReader(table, price === undefined ? [quantity] : [quantity, price]);
  const messages: TradeMessage[] = [];
  for await (const rows of table.chunks()) {
    for (const row of rows) {
      if (row.cells.filter(isFilled).length < 2 || row.cells.some(isTotalLabel)) continue;
      const text = (column: number | undefined): string | undefined =>
        column === undefined || !isFilled(row.cells[column] ?? "") ? undefined : String(row.cells[column]).trim();
      const number = (column: number | undefined): number | string | undefined =>
        column === undefined
          ? undefined
          : (numbers.read(row, column) ?? (readNumber(text(column)) === undefined ? text(column) : "?"));
      const timeMs = readTime(row);
      const time = timeMs === undefined ? "" : formatTime(times.dateOnly ? placeDate(timeMs) : timeMs);
      const { raw, trade } = tradeMessageOf({
        id: id === undefined ? `${basename(table.path)}:${row.line}` : text(id),
        time,
        portfolio: text(portfolio),
        symbol: text(symbol),
        quantity: number(quantity),
        side: text(side),
        price: number(price),
      });
      const fault = row.fault ?? (typeof trade === "string" ? trade : undefined);
      messages.push({ raw, trade: fault === undefined ? trade : `line ${row.line}: ${fault}` });
    }
    requireRoom(table.path, messages);
  }
  return messages;
}

function requireRoom(file: string, messages: readonly TradeMessage[]): void {
  if (messages.length > MAX_POSITION_ROWS)
    throw new InputError(`the file has more than the limit of ${count(MAX_POSITION_ROWS)} fills`, { file });
}
