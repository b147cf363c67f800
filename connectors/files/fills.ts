import { basename } from "node:path";
import type { FileFormat } from "../../src/config/connectors.js";
import type { FixSettings } from "../../src/config/fix.js";
import { InputError } from "../../src/errors.js";
import type { FeedMessage } from "../../src/market/feed.js";
import { readNumber } from "../../src/market/json-message.js";
import { formatTime } from "../../src/market/time.js";
import { acknowledged } from "../../src/pipeline/acknowledged.js";
import type { Source } from "../../src/pipeline/ports.js";
import { saysSell, type TradeMessage, tradeCodec, tradeMessageOf } from "../../src/portfolio/trade-codec.js";
import { isFixLog, readFixLog } from "../fix/log.js";
import { withTimes } from "./amendment-times.js";
import { type ByteFile, openBytes } from "./bytes.js";
import { BATCH_TICKS, MAX_POSITION_ROWS } from "./limits.js";
import { LONG, SHORT } from "./position-file/lots.js";
import type { PlaceDate } from "./prices.js";
import { columnsOf, isTotalLabel, plainHeading, type Role } from "./table/headings.js";
import { looksLikeJson } from "./table/json-lines.js";
import { linesOf } from "./table/lines.js";
import { numberReader } from "./table/numbers.js";
import { type Cell, isFilled, isRemark, mostly } from "./table/rows.js";
import { notASymbol, symbolReader } from "./table/symbols.js";
import { openTable, type Table } from "./table/table.js";
import { timeText } from "./table/time-columns.js";
import { timeReader } from "./table/times.js";
import { requireDecoded } from "./text.js";
import { count, quote } from "./wording.js";

export type FillsFormat = FileFormat & { readonly format?: "fix"; readonly fix?: FixSettings };

/** A file of fills, in order of time: a FIX log, JSON Lines of the messages that a stream would carry, or a table. */
export async function fillsFileSource(
  name: string,
  path: string,
  format: FillsFormat,
  placeDate: PlaceDate,
): Promise<Source<TradeMessage[]>> {
  const file = await openBytes(path);
  const messages = withTimes(
    (await readFix(file, format)) ??
      (await readJsonLines(file, format)) ??
      (await readRows(await openTable(path, format, "fills"), placeDate)),
  );
  const timeOf = ({ trade }: TradeMessage): number => (typeof trade === "string" ? undefined : trade.timeMs) ?? 0;
  messages.sort((a, b) => timeOf(a) - timeOf(b));
  return {
    name,
    open: (signal) =>
      acknowledged<FeedMessage<TradeMessage[]>>(async (emit) => {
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

async function readFix(file: ByteFile, { format, fix }: FillsFormat): Promise<TradeMessage[] | undefined> {
  if (format !== "fix" && !(await isFixLog(file))) return undefined;
  const messages: TradeMessage[] = [];
  for await (const message of readFixLog(file, fix)) {
    messages.push(message);
    requireRoom(file.path, messages);
  }
  return messages;
}

async function readJsonLines(file: ByteFile, format: FileFormat): Promise<TradeMessage[] | undefined> {
  const { path } = file;
  if (file.head.includes("PK\x03\x04")) return undefined;
  const codec = tradeCodec();
  const messages: TradeMessage[] = [];
  for await (const { firstLine, texts } of linesOf(file, format.encoding)) {
    const filled = texts.filter((text) => text.trim() !== "");
    if (messages.length === 0 && filled.length > 0 && !looksLikeJson(filled)) return undefined;
    for (const [index, text] of texts.entries()) {
      const line = firstLine + index;
      if (messages.length === 0 && /^[[{]$/.test(text.trim()))
        throw new InputError("this JSON runs over several lines; write one object a line", { file: path, line });
      requireDecoded(text, { file: path, line });
      const decoded: TradeMessage[] = [];
      if (text.trim() !== "") codec.decode(Buffer.from(text), decoded);
      for (const message of decoded) messages.push({ ...message, line });
    }
    requireRoom(path, messages);
  }
  return messages;
}

async function readRows(table: Table, placeDate: PlaceDate): Promise<TradeMessage[]> {
  const columnOf = (role: Role): number | undefined => columnsOf(table.header, role)[0];
  const [id, portfolio, symbol, quantity, side, price] = (
    ["tradeId", "portfolio", "symbol", "quantity", "side", "price"] as const
  ).map(columnOf);
  const [cancels, corrects] = ["cancels", "corrects"].map((heading) => {
    const column = table.header.findIndex((given) => plainHeading(given) === heading);
    return column < 0 ? undefined : column;
  });
  if (portfolio === undefined || (cancels === undefined && (symbol === undefined || quantity === undefined))) {
    throw new InputError(
      "expected columns for the time, portfolio, symbol and quantity, under a header such as id,time,portfolio,symbol,quantity,price",
      table.headerPlace,
    );
  }
  if (side === undefined) refuseUnnamedSide(table, [id, portfolio, symbol, cancels, corrects]);
  const times = await timeReader(table);
  const readTime = times.start();
  const readName = symbolReader(table.path);
  const numbers = await numberReader(
    table,
    [quantity, price].filter((column) => column !== undefined),
  );
  // Not by line, or after a restart the rows of the next day's file would pass for repeats of the last one's.
  const seen = new Map<string | undefined, number>();
  const idAt = (time: string | undefined): string => {
    seen.set(time, (seen.get(time) ?? 0) + 1);
    return `${basename(table.path)} ${time} ${seen.get(time)}`;
  };
  const messages: TradeMessage[] = [];
  for await (const rows of table.chunks()) {
    for (const row of rows) {
      const timeMs = readTime(row);
      // A row with a time is a fill, even for a book that is named Total.
      if (timeMs === undefined && (isRemark(row, table) || row.cells.some(isTotalLabel))) continue;
      const text = (column: number | undefined): string | undefined =>
        column === undefined || !isFilled(row.cells[column] ?? "") ? undefined : String(row.cells[column]).trim();
      const number = (column: number | undefined): number | string | undefined =>
        column === undefined
          ? undefined
          : (numbers.read(row, column) ?? (readNumber(text(column)) === undefined ? text(column) : "?"));
      const time = timeMs === undefined ? undefined : formatTime(times.dateOnly ? placeDate(timeMs) : timeMs);
      const symbolCell = symbol === undefined ? "" : row.cells[symbol];
      const name = readName(symbolCell, row.line);
      const [cancelled, corrected] = [cancels, corrects].map(text);
      // A cancel's row may repeat the trade that it cancels, or leave it blank.
      const isCancel = cancelled !== undefined;
      const { raw, trade } = tradeMessageOf({
        id: id === undefined ? idAt(time) : text(id),
        time,
        portfolio: readName(row.cells[portfolio], row.line) ?? text(portfolio),
        ...(corrected !== undefined && { corrects: corrected }),
        ...(isCancel
          ? { cancels: cancelled }
          : {
              symbol: name ?? text(symbol),
              quantity: number(quantity),
              side: side === undefined ? undefined : sideOf(text(side)),
              price: number(price),
            }),
      });
      const takesTradesTime = (cancelled ?? corrected) !== undefined && timeText(row, times.columns).trim() === "";
      const timeFault = timeMs === undefined && !takesTradesTime ? "time is missing or cannot be read" : undefined;
      const symbolFault = name === undefined && !isCancel ? notASymbol(symbolCell) : undefined;
      messages.push({ raw, trade: row.fault ?? timeFault ?? symbolFault ?? trade, line: row.line });
    }
    requireRoom(table.path, messages);
  }
  return messages;
}

/** Where a file has a side column, a blank in it must not pass for a purchase. */
function sideOf(text: string = ""): string {
  if (LONG.test(plainHeading(text))) return "buy";
  return SHORT.test(plainHeading(text)) ? "sell" : text;
}

/** Sides under a heading such as "Type" would be passed over, and every sale read as a purchase. */
function refuseUnnamedSide({ header, sample, headerPlace }: Table, used: readonly (number | undefined)[]): void {
  const isSide = (cell: Cell): boolean => LONG.test(plainHeading(cell)) || SHORT.test(plainHeading(cell));
  const sells = (column: number): boolean =>
    sample.some(({ cells }) => saysSell(cells[column])) || mostly(sample, column, isSide);
  const column = header.findIndex((_, i) => !used.includes(i) && sells(i));
  if (column >= 0)
    throw new InputError(`the column ${quote(header[column])} seems to say buy or sell; head it side`, headerPlace);
}

function requireRoom(file: string, messages: readonly TradeMessage[]): void {
  if (messages.length > MAX_POSITION_ROWS)
    throw new InputError(`the file has more than the limit of ${count(MAX_POSITION_ROWS)} fills`, { file });
}
