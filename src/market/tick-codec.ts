import type { Codec } from "./feed.js";
import { isRecord, parseMessage, readNumber, readTime } from "./json-message.js";
import {
  DEFAULT_MAX_MESSAGE_BYTES,
  MAX_SYMBOL_LENGTH,
  MAX_TRADE_ID_LENGTH,
  type RejectionReason,
  TickBatch,
  type TickColumns,
  type TradeId,
} from "./ticks.js";
import { formatTime } from "./time.js";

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

export const TICK_PARTS = ["symbol", "time", "price", "bid", "ask", "id"] as const;

/** Adds the ticks of one parsed message to the batch. */
export type MessageReader = (message: unknown, batch: TickBatch) => void;

/** The parts of a tick, unchecked, as a feed spelled them. */
export interface LooseTick {
  readonly symbol?: unknown;
  readonly time?: unknown;
  readonly price?: unknown;
  readonly bid?: unknown;
  readonly ask?: unknown;
  readonly id?: unknown;
}

export function tickCodec(read: MessageReader, maxMessageBytes: number = DEFAULT_MAX_MESSAGE_BYTES): Codec<TickBatch> {
  return {
    emptyBatch: () => new TickBatch(),
    isEmpty: (batch) => batch.length + batch.rejections.length === 0,
    decode(bytes, batch) {
      const message = parseMessage(bytes, maxMessageBytes, batch);
      if (message !== undefined) read(message, batch);
    },
  };
}

/** Reads Tailwatch's own tick format, alone or in an array, under other field names if given. */
export function fieldReader(fields: TickFields = {}): MessageReader {
  const unwrap = fields.ticks === undefined ? (message: unknown) => message : accessor(fields.ticks);
  const [symbol, time, price, bid, ask, id] = TICK_PARTS.map((name) => accessor(fields[name] ?? name));
  const readOne = (item: unknown, batch: TickBatch): void => {
    const fault = isRecord(item)
      ? addParts(batch, symbol(item), readTime(time(item)), price(item), bid(item), ask(item), id(item))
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
  const fault = addParts(batch, tick.symbol, readTime(tick.time), tick.price, tick.bid, tick.ask, tick.id);
  if (fault) batch.reject(fault, JSON.stringify(original));
}

/** One tick in Tailwatch's own format. */
export function encodeTick(batch: TickColumns, index: number): string {
  const bid = batch.bids[index];
  const ask = batch.asks[index];
  return JSON.stringify({
    symbol: batch.symbols[index],
    ...(bid === ask ? { price: bid } : { bid, ask }),
    time: formatTime(batch.timesMs[index]),
    id: batch.tradeIds[index],
  });
}

/** Adds the tick to the batch, or else returns what is wrong with it. */
export function addParts(
  batch: TickBatch,
  symbol: unknown,
  timeMs: number | undefined,
  price: unknown,
  bid: unknown,
  ask: unknown,
  id: unknown,
): RejectionReason | undefined {
  if (typeof symbol !== "string" || symbol === "" || symbol.length > MAX_SYMBOL_LENGTH) return "bad_symbol";
  if (timeMs === undefined) return "bad_time";
  if (price === undefined || price === null) {
    const bidPrice = readNumber(bid);
    const askPrice = readNumber(ask);
    if (bidPrice === undefined || askPrice === undefined) return "bad_price";
    // In a batch, an empty book would look like a trade at zero.
    if (bidPrice === 0 && askPrice === 0) return "zero_quote";
    batch.addQuote(symbol, timeMs, bidPrice, askPrice);
  } else {
    const tradePrice = readNumber(price);
    if (tradePrice === undefined) return "bad_price";
    batch.addTrade(symbol, timeMs, tradePrice, tradeIdOf(id));
  }
  return undefined;
}

/** An id that is empty, or has lost digits as a JSON number, would make different trades look like repeats. */
function tradeIdOf(id: unknown): TradeId | undefined {
  if (typeof id === "number") return Number.isSafeInteger(id) ? id : undefined;
  return typeof id === "string" && id !== "" && id.length <= MAX_TRADE_ID_LENGTH ? id : undefined;
}

function accessor(path: string): (item: unknown) => unknown {
  const keys = path.split(".");
  return (item) => {
    let value = item;
    for (const key of keys) value = isRecord(value) ? value[key] : undefined;
    return value;
  };
}
