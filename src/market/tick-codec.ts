import type { Codec } from "./feed.js";
import { isRecord, parseMessage, readNumber, readTime } from "./json-message.js";
import { LocalTimes } from "./local-times.js";
import { isUntraded, QuoteSides } from "./quote-sides.js";
import {
  DEFAULT_MAX_MESSAGE_BYTES,
  MAX_SYMBOL_LENGTH,
  MAX_TRADE_ID_LENGTH,
  type RejectionReason,
  TickBatch,
  type TickColumns,
  type TradeId,
  tradeIdAt,
} from "./ticks.js";
import { formatTime } from "./time.js";

/**
 * Where a feed keeps each part of a tick. A dot steps into an object or array: `data.p`, `c.0`. A path that starts with
 * `/` starts from the message around the ticks.
 */
export interface TickFields {
  /** The tick or array of ticks within a message, if not the message itself. Messages without it are ignored. */
  readonly ticks?: string;
  readonly symbol?: string;
  readonly time?: string;
  readonly price?: string;
  readonly bid?: string;
  readonly ask?: string;
  readonly id?: string;
  /** Tells apart the ids of exchanges that each number their own trades. */
  readonly venue?: string;
  /** The zone of times that state none. */
  readonly timezone?: string;
}

export const TICK_PARTS = ["symbol", "time", "price", "bid", "ask", "id", "venue"] as const;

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

/**
 * Reads Tailwatch's own tick format, alone or in an array, under other field names if given.
 * @param now The clock, for a feed whose ticks are read as they happen.
 */
export function fieldReader(
  fields: TickFields = {},
  now?: () => number,
  sides: QuoteSides = new QuoteSides(),
): MessageReader {
  const unwrap = fields.ticks === undefined ? (message: unknown) => message : accessor(fields.ticks);
  const [ownSymbol, time, price, bid, ask, id, venue] = TICK_PARTS.map((name) => accessor(fields[name] ?? name));
  const localTimes = fields.timezone === undefined ? undefined : new LocalTimes(fields.timezone, now);
  const readOne = (item: unknown, message: unknown, batch: TickBatch): RejectionReason | undefined => {
    const symbol = ownSymbol(item, message) ?? (Array.isArray(message) ? undefined : ownSymbol(message, message));
    const stamp = time(item, message);
    return addParts(
      batch,
      symbol,
      localTimes ? localTimes.read(stamp, symbol) : readTime(stamp),
      price(item, message),
      bid(item, message),
      ask(item, message),
      id(item, message),
      venue(item, message),
      sides,
    );
  };
  return (message, batch) => {
    const ticks = unwrap(message, message);
    if (ticks === undefined) return;
    for (const item of Array.isArray(ticks) ? ticks : [ticks]) {
      const fault = isRecord(item) ? readOne(item, message, batch) : "malformed";
      if (fault) batch.reject(fault, JSON.stringify(item));
    }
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

/** Adds the tick to the batch, or else returns what is wrong with it. `sides` completes a quote that has only one. */
export function addParts(
  batch: TickBatch,
  symbol: unknown,
  timeMs: number | undefined,
  price: unknown,
  bid: unknown,
  ask: unknown,
  id: unknown,
  venue?: unknown,
  sides?: QuoteSides,
): RejectionReason | undefined {
  if (typeof symbol !== "string" || symbol === "" || symbol.length > MAX_SYMBOL_LENGTH) return "bad_symbol";
  if (timeMs === undefined) return "bad_time";
  const tradePrice = readNumber(price);
  const bidPrice = readNumber(bid);
  const askPrice = readNumber(ask);
  const carried = sides?.update(symbol, timeMs, bidPrice, askPrice);
  if (price !== undefined && price !== null && !isUntraded(tradePrice, bidPrice, askPrice)) {
    if (tradePrice === undefined) return "bad_price";
    batch.addTrade(symbol, timeMs, tradePrice, tradeIdAt(venue, tradeIdOf(id)));
    return undefined;
  }
  const wholeBid = isLeftOut(bid) ? carried?.bid : bidPrice;
  const wholeAsk = isLeftOut(ask) ? carried?.ask : askPrice;
  if (wholeBid === undefined || wholeAsk === undefined) return "bad_price";
  // In a batch, an empty book would look like a trade at zero.
  if (wholeBid === 0 && wholeAsk === 0) return "zero_quote";
  batch.addQuote(symbol, timeMs, wholeBid, wholeAsk);
  return undefined;
}

export function isLeftOut(side: unknown): boolean {
  return side === undefined || side === null || side === "";
}

/** An id that is empty, or has lost digits as a JSON number, would make different trades look like repeats. */
function tradeIdOf(id: unknown): TradeId | undefined {
  if (typeof id === "number") return Number.isSafeInteger(id) ? id : undefined;
  return typeof id === "string" && id !== "" && id.length <= MAX_TRADE_ID_LENGTH ? id : undefined;
}

function accessor(path: string): (item: unknown, message: unknown) => unknown {
  const isOuter = path.startsWith("/");
  const keys = path.slice(isOuter ? 1 : 0).split(".");
  return (item, message) => {
    let value = isOuter ? message : item;
    for (const key of keys) value = isRecord(value) ? value[key] : undefined;
    return value;
  };
}
