import type { Codec } from "../feed.js";
import { readTime } from "../json-message.js";
import { QuoteSides } from "../quote-sides.js";
import { addParts, fieldReader, isLeftOut, TICK_PARTS, type TickFields, tickCodec } from "../tick-codec.js";
import { DEFAULT_MAX_MESSAGE_BYTES, MAX_SYMBOL_LENGTH, type TickBatch } from "../ticks.js";
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, OPEN_BRACE, OPEN_BRACKET } from "./ascii.js";
import { JsonCursor } from "./json-cursor.js";
import { SymbolPool } from "./symbol-pool.js";
import { TimeReader } from "./time-reader.js";

const [SYMBOL, TIME, PRICE, BID, ASK, ID, VENUE] = TICK_PARTS.keys();
const OTHER = -1;

/** Gives what `tickCodec(fieldReader(fields))` gives, and leaves to it every message that the scanner cannot read. */
export function fieldCodec(
  fields: TickFields = {},
  maxMessageBytes: number = DEFAULT_MAX_MESSAGE_BYTES,
  now?: () => number,
): Codec<TickBatch> {
  const sides = new QuoteSides();
  const general = tickCodec(fieldReader(fields, now, sides), maxMessageBytes);
  const names = TICK_PARTS.map((part) => fields[part] ?? part);
  const isFlat = fields.ticks === undefined && names.every((name) => !/^\/|\./.test(name) && !(name in {}));
  if (!isFlat || fields.timezone !== undefined || new Set(names).size < names.length) return general;
  const scanner = new TickScanner(names, sides);
  return {
    ...general,
    decode(bytes, batch) {
      if (bytes.length > maxMessageBytes || !scanner.scan(bytes, batch)) general.decode(bytes, batch);
    },
  };
}

/** Reads sound ticks in flat objects straight from their bytes. It rejects nothing, so it need not know why one is bad. */
export class TickScanner {
  private readonly cursor = new JsonCursor();
  private readonly symbols = new SymbolPool();
  private readonly times = new TimeReader();
  private readonly keys: readonly Uint8Array[];

  /** @param names The key of each of `TICK_PARTS`, no two alike. */
  constructor(
    names: readonly string[],
    private readonly sides?: QuoteSides,
  ) {
    this.keys = names.map((name) => Buffer.from(name));
  }

  /** Adds all of the message's ticks, or else none and returns false. */
  scan(bytes: Buffer, batch: TickBatch): boolean {
    const { cursor } = this;
    const { length } = batch;
    cursor.open(bytes);
    if ((cursor.take(OPEN_BRACKET) ? this.takeTicks(batch) : this.takeTick(batch)) && cursor.isAtEnd) return true;
    batch.truncate(length);
    return false;
  }

  private takeTicks(batch: TickBatch): boolean {
    do if (!this.takeTick(batch)) return false;
    while (this.cursor.take(COMMA));
    return this.cursor.take(CLOSE_BRACKET);
  }

  private takeTick(batch: TickBatch): boolean {
    const { cursor } = this;
    let symbol: unknown, price: unknown, bid: unknown, ask: unknown, id: unknown, venue: unknown;
    let timeMs: number | undefined;
    if (!cursor.take(OPEN_BRACE)) return false;
    do {
      if (!cursor.takeString()) return false;
      const part = this.partOfKey();
      if (!cursor.take(COLON)) return false;
      const isString = cursor.takeString();
      const value = isString ? this.stringValue(part) : cursor.takeScalar();
      if (value === undefined) return false;
      if (part === SYMBOL) symbol = value;
      else if (part === TIME) timeMs = isString ? this.times.timeAt(cursor) : readTime(value);
      else if (part === PRICE) price = value;
      else if (part === BID) bid = value;
      else if (part === VENUE) venue = value;
      else if (part === ASK) ask = value;
      else if (part === ID) id = value;
    } while (cursor.take(COMMA));
    // A message that fails further on is read again, and a side carried here would by then have been overwritten.
    if (!price && isLeftOut(bid) !== isLeftOut(ask)) return false;
    return (
      cursor.take(CLOSE_BRACE) && addParts(batch, symbol, timeMs, price, bid, ask, id, venue, this.sides) === undefined
    );
  }

  private partOfKey(): number {
    for (let part = 0; part < this.keys.length; part++) if (this.cursor.stringIs(this.keys[part])) return part;
    return OTHER;
  }

  /** Null where the string itself is not needed. */
  private stringValue(part: number): string | number | null {
    const { cursor } = this;
    if (part === OTHER || part === TIME) return null;
    if (part === SYMBOL) return cursor.end - cursor.start > MAX_SYMBOL_LENGTH ? null : this.symbols.symbolAt(cursor);
    if (part === VENUE)
      return cursor.end - cursor.start > MAX_SYMBOL_LENGTH ? cursor.string : this.symbols.symbolAt(cursor);
    return (part === ID ? undefined : cursor.numberInString()) ?? cursor.string;
  }
}
