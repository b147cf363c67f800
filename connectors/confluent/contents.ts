// A schema gives every record every field. These make a binary tick or fill mean what its JSON would.
import { isRecord } from "../../src/market/json-message.js";
import { fieldCodec } from "../../src/market/scan/tick-scanner.js";
import { fieldReader, type TickFields } from "../../src/market/tick-codec.js";
import type { TickBatch } from "../../src/market/ticks.js";
import { type TradeMessage, tradeCodec } from "../../src/portfolio/trade-codec.js";
import type { Contents, TopicFormat } from "./codecs.js";

type Fields = Record<string, unknown>;

/** Where a path of `fields` ends. */
interface Slot {
  holderIn(item: unknown, message: unknown): Fields | undefined;
  readonly key: string;
}

/** An empty `positions` beside any of these is a field that was not used, and no order to empty the book. */
const OF_A_FILL = ["symbol", "quantity", "cancels", "corrects"];

export function tickContents(source: TopicFormat & { readonly fields?: TickFields }): Contents<TickBatch> {
  const { fields = {}, priceDecimals } = source;
  const readTicks = fieldReader(fields);
  const list = fields.ticks === undefined ? undefined : slotOf(fields.ticks);
  const symbol = slotOf(fields.symbol ?? "symbol");
  const paths = [fields.price ?? "price", fields.bid ?? "bid", fields.ask ?? "ask"];
  const [price, bid, ask] = paths.map(slotOf);
  const scaled = priceDecimals ? [...new Set(paths)].map(slotOf) : [];
  const prepare = (message: unknown): void => {
    const ticks = itemsOf(list ? list.holderIn(message, message)?.[list.key] : message);
    for (const tick of ticks) {
      // Protobuf sends no zero, so a quote in a message that also has a price would be a trade at zero.
      if (isSent(bid, tick, message) || isSent(ask, tick, message)) dropIfUnsent(price, tick, message);
      dropIfUnsent(symbol, tick, message);
    }
    for (const { holderIn, key } of scaled)
      for (const holder of new Set(ticks.map((tick) => holderIn(tick, message))))
        shiftPoint(holder, key, priceDecimals);
  };
  return {
    json: fieldCodec(source.fields, source.maxMessageBytes),
    read(message, batch) {
      prepare(message);
      readTicks(message, batch);
    },
    reject: (batch, reason, raw, cause) => void batch.rejections.push({ reason, raw, cause }),
  };
}

export function fillContents({ maxMessageBytes, priceDecimals }: TopicFormat): Contents<TradeMessage[]> {
  // Fills are few, so they go through the JSON codec itself. Their length was checked as they came.
  const unbounded = tradeCodec(Number.POSITIVE_INFINITY);
  return {
    json: tradeCodec(maxMessageBytes),
    read(message, batch) {
      for (const item of itemsOf(message)) {
        if (isRecord(item)) prepareFill(item, priceDecimals);
        unbounded.decode(Buffer.from(JSON.stringify(item, spellNonFinite)), batch);
      }
    },
    reject: (batch, _reason, raw, cause) => void batch.push({ raw, trade: cause }),
  };
}

/** The zeros that Protobuf did not send are left out of the JSON, so a fill without a price is not one at zero. */
function prepareFill(fill: Fields, priceDecimals: number | undefined): void {
  const isEmpty = isRecord(fill.positions) && Object.keys(fill.positions).length === 0;
  if (isEmpty && OF_A_FILL.some((key) => key in fill)) fill.positions = undefined;
  for (const key of ["cancels", "corrects"]) if (fill[key] === "") fill[key] = undefined;
  // Protobuf's style guide begins an enum's values with its name.
  if (typeof fill.side === "string") fill.side = fill.side.replace(/^([A-Z]+_)*SIDE_(?=(BUY|SELL)$)/, "");
  if (priceDecimals && Object.hasOwn(fill, "price")) shiftPoint(fill, "price", priceDecimals);
}

/** JSON would write null, which stands for no price at all. */
function spellNonFinite(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? `${value}` : value;
}

/** In text, so that the price is rounded once, as one that was written out would be. */
function shiftPoint(holder: Fields | undefined, key: string, places: number = 0): void {
  const value = holder?.[key];
  if (holder && (typeof value === "number" || typeof value === "string")) holder[key] = `${value}e-${places}`;
}

function isSent({ holderIn, key }: Slot, tick: unknown, message: unknown): boolean {
  return Object.hasOwn(holderIn(tick, message) ?? {}, key);
}

function dropIfUnsent({ holderIn, key }: Slot, tick: unknown, message: unknown): void {
  const holder = holderIn(tick, message);
  if (holder && key in holder && !Object.hasOwn(holder, key)) holder[key] = undefined;
}

function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

function slotOf(path: string): Slot {
  const isOuter = path.startsWith("/");
  const steps = path.slice(isOuter ? 1 : 0).split(".");
  const key = steps.pop() ?? path;
  return {
    key,
    holderIn(item, message) {
      let value = isOuter ? message : item;
      for (const step of steps) value = isRecord(value) ? value[step] : undefined;
      return isRecord(value) ? value : undefined;
    },
  };
}
