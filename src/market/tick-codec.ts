import { DEFAULT_MAX_MESSAGE_BYTES, MAX_SYMBOL_LENGTH, type RejectionReason, type TickBatch } from "./ticks.js";
import { formatTime, parseDate, parseEpoch, parseIsoTime } from "./time.js";

/** Where a feed keeps each part of a tick. A dot steps into an object or array: `data.p`, `c.0`. */
export interface TickFields {
  /** The tick or array of ticks within a message, if not the message itself. Messages without it are ignored. */
  readonly ticks?: string;
  readonly symbol?: string;
  readonly time?: string;
  readonly price?: string;
  readonly bid?: string;
  readonly ask?: string;
  readonly id?: string;
}

/** Adds the ticks of one parsed message to the batch. */
export type MessageReader = (message: unknown, batch: TickBatch) => void;

/** Adds the ticks of one raw message to the batch, or else a rejection. */
export type TickDecoder = (bytes: Buffer, batch: TickBatch) => void;

/** The parts of a tick, unchecked, as a feed spelled them. */
export interface LooseTick {
  readonly symbol?: unknown;
  readonly time?: unknown;
  readonly price?: unknown;
  readonly bid?: unknown;
  readonly ask?: unknown;
  readonly id?: unknown;
}

export const MAX_NESTING = 16;
const OVERSIZED_SAMPLE_BYTES = 1024;

export function tickDecoder(read: MessageReader, maxMessageBytes: number = DEFAULT_MAX_MESSAGE_BYTES): TickDecoder {
  return (bytes, batch) => {
    if (bytes.length > maxMessageBytes)
      return batch.reject("oversized", bytes.toString("utf8", 0, OVERSIZED_SAMPLE_BYTES));
    const text = bytes.toString("utf8");
    if (isTooDeep(text)) return batch.reject("oversized", text);
    let message: unknown;
    try {
      message = JSON.parse(text);
    } catch {
      return batch.reject("malformed", text);
    }
    read(message, batch);
  };
}

/** Reads Tailwatch's own tick format, alone or in an array, under other field names if given. */
export function fieldReader(fields: TickFields = {}): MessageReader {
  const unwrap = fields.ticks === undefined ? (message: unknown) => message : accessor(fields.ticks);
  const [symbol, time, price, bid, ask, id] = (["symbol", "time", "price", "bid", "ask", "id"] as const).map((name) =>
    accessor(fields[name] ?? name),
  );
  const readOne = (item: unknown, batch: TickBatch): void => {
    const fault = isRecord(item)
      ? addParts(batch, symbol(item), time(item), price(item), bid(item), ask(item), id(item))
      : "malformed";
    if (fault) batch.reject(fault, JSON.stringify(item));
  };
  return (message, batch) => {
    const ticks = unwrap(message);
    if (Array.isArray(ticks)) for (const item of ticks) readOne(item, batch);
    else if (ticks !== undefined) readOne(ticks, batch);
  };
}

/** Checks a tick and adds it to the batch, or else rejects `original`, the part of the message that it came from. */
export function addLooseTick(batch: TickBatch, tick: LooseTick, original: unknown): void {
  const fault = addParts(batch, tick.symbol, tick.time, tick.price, tick.bid, tick.ask, tick.id);
  if (fault) batch.reject(fault, JSON.stringify(original));
}

/** One tick in Tailwatch's own format. */
export function encodeTick(batch: TickBatch, index: number): string {
  const bid = batch.bids[index];
  const ask = batch.asks[index];
  return JSON.stringify({
    symbol: batch.symbols[index],
    ...(bid === ask ? { price: bid } : { bid, ask }),
    time: formatTime(batch.timesMs[index]),
    id: batch.tradeIds[index],
  });
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** Beyond any real price or quantity, and small enough that squares of products stay finite. */
const MAX_MAGNITUDE = 1e20;

/** A JSON number or a decimal in a string. `Number` alone would read "" as 0 and "0x10" as 16. */
export function readNumber(value: unknown): number | undefined {
  const number = typeof value === "string" && DECIMAL.test(value) ? Number(value) : value;
  return typeof number === "number" && Math.abs(number) < MAX_MAGNITUDE ? number : undefined;
}

export function readTime(value: unknown): number | undefined {
  const epoch = readNumber(value);
  if (epoch !== undefined) return parseEpoch(epoch);
  if (typeof value !== "string") return undefined;
  return value.length === "YYYY-MM-DD".length ? parseDate(value) : parseIsoTime(value);
}

function addParts(
  batch: TickBatch,
  symbol: unknown,
  time: unknown,
  price: unknown,
  bid: unknown,
  ask: unknown,
  id: unknown,
): RejectionReason | undefined {
  if (typeof symbol !== "string" || symbol === "" || symbol.length > MAX_SYMBOL_LENGTH) return "bad_symbol";
  const timeMs = readTime(time);
  if (timeMs === undefined) return "bad_time";
  if (price === undefined || price === null) {
    const bidPrice = readNumber(bid);
    const askPrice = readNumber(ask);
    if (bidPrice === undefined || askPrice === undefined) return "bad_price";
    batch.addQuote(symbol, timeMs, bidPrice, askPrice);
  } else {
    const tradePrice = readNumber(price);
    if (tradePrice === undefined) return "bad_price";
    batch.addTrade(symbol, timeMs, tradePrice, typeof id === "string" || typeof id === "number" ? id : undefined);
  }
  return undefined;
}

function accessor(path: string): (item: unknown) => unknown {
  const keys = path.split(".");
  return (item) => {
    let value = item;
    for (const key of keys) value = isRecord(value) ? value[key] : undefined;
    return value;
  };
}

const [QUOTE, BACKSLASH, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [...'"\\[]{}'].map((c) =>
  c.charCodeAt(0),
);

/** Checked before parsing, because deep nesting overflows the stack of whatever walks the result. */
function isTooDeep(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) inString = !inString;
    else if (inString) i += code === BACKSLASH ? 1 : 0;
    else if (code === CLOSE_BRACKET || code === CLOSE_BRACE) depth--;
    else if ((code === OPEN_BRACKET || code === OPEN_BRACE) && ++depth > MAX_NESTING) return true;
  }
  return false;
}
