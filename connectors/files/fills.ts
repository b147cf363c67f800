import type { FileFormat } from "../../src/config/connectors.js";
import type { FixSettings } from "../../src/config/fix.js";
import { InputError } from "../../src/errors.js";
import type { FeedMessage } from "../../src/market/feed.js";
import { acknowledged } from "../../src/pipeline/acknowledged.js";
import type { Source } from "../../src/pipeline/ports.js";
import { type TradeMessage, tradeCodec } from "../../src/portfolio/trade-codec.js";
import { isFixLog, readFixLog } from "../fix/log.js";
import { withTimes } from "./amendment-times.js";
import { type ByteFile, openBytes } from "./bytes.js";
import type { Desk } from "./fill-file/desk.js";
import { requireRoom } from "./fill-file/entries.js";
import { type FillsFile, readTableOfFills } from "./fill-file/table-of-fills.js";
import { BATCH_TICKS } from "./limits.js";
import type { PlaceDate } from "./prices.js";
import { looksLikeJson } from "./table/json-lines.js";
import { linesOf } from "./table/lines.js";
import { openTable } from "./table/table.js";
import { requireDecoded } from "./text.js";

export type FillsFormat = FileFormat & { readonly format?: "fix"; readonly fix?: FixSettings };

/** A file of fills, in order of time: a FIX log, JSON Lines of the messages that a stream would carry, or a table. */
export async function readFills(path: string, format: FillsFormat, desk: Desk): Promise<FillsFile> {
  const file = await openBytes(path);
  const streamed = (await readFix(file, format)) ?? (await readJsonLines(file, format));
  const read = streamed
    ? { messages: streamed, columns: {}, passedOver: [], notes: [] }
    : await readTableOfFills(await openTable(path, format, "fills"), desk);
  const timeOf = ({ trade }: TradeMessage): number => (typeof trade === "string" ? undefined : trade.timeMs) ?? 0;
  return { ...read, messages: withTimes(read.messages).sort((a, b) => timeOf(a) - timeOf(b)) };
}

/** Without a config, so each row must name its portfolio. */
export async function fillsFileSource(
  name: string,
  path: string,
  format: FillsFormat,
  placeDate: PlaceDate,
): Promise<Source<TradeMessage[]>> {
  return fillsSource(name, (await readFills(path, format, { placeDate, books: [] })).messages);
}

export function fillsSource(name: string, messages: readonly TradeMessage[]): Source<TradeMessage[]> {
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
