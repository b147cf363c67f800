import { z } from "zod";
import type { Codec } from "../market/feed.js";
import { isRecord, parseMessage, readNumber, readTime } from "../market/json-message.js";
import { DEFAULT_MAX_MESSAGE_BYTES, MAX_RAW_LENGTH, MAX_SYMBOL_LENGTH } from "../market/ticks.js";
import { compareText } from "./holdings.js";
import type { Trade } from "./trades.js";

function required(expected: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? "is missing" : `must be ${expected}`) };
}

function readAs(read: (value: unknown) => number | undefined, expected: string): z.ZodType<number, number | string> {
  return z.union([z.number(), z.string()], required(expected)).transform((value, context) => {
    const number = read(value);
    if (number === undefined) context.addIssue({ code: "custom", message: `must be ${expected}` });
    return number ?? z.NEVER;
  });
}

const amount = readAs(readNumber, "a number");
const name = z.string(required("text")).min(1, "must not be empty");
const symbol = name.max(MAX_SYMBOL_LENGTH);

/** A purchase, or a sale if the quantity is negative or the side is `sell`. Other fields are ignored. */
export const order = z.object({
  portfolio: name,
  symbol,
  quantity: amount.refine((quantity) => quantity !== 0, "must not be zero"),
  side: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["buy", "sell"], "must be buy or sell"))
    .optional(),
  price: amount.nullish(),
});

const id = z.union([name.max(200), z.int()], required("text of at most 200 characters, or a whole number"));
const header = {
  id,
  time: readAs(readTime, "an ISO 8601 time with its zone, or an epoch").nullish(),
};

export const fillMessage = order.extend({ ...header, corrects: id.nullish() });
export const cancelMessage = z.object({ ...header, portfolio: name, cancels: id });
export const snapshotMessage = z.object({
  ...header,
  portfolio: name,
  positions: z.record(symbol, amount, required("a map from symbol to quantity")),
});

/** Undefined where the side and the sign disagree, as in a purchase of −100. */
export function signedQuantity({ quantity, side }: z.output<typeof order>): number | undefined {
  return side === "sell" ? -Math.abs(quantity) : side === "buy" && quantity < 0 ? undefined : quantity;
}

export function saysSell(value: unknown): boolean {
  return typeof value === "string" && /^(sell|sold|sld)$/i.test(value);
}

/** A fill, correction, cancel or position snapshot, or else what is wrong with it. */
export function readTrade(message: unknown): Trade | string {
  if (!isRecord(message) || Array.isArray(message)) return "expected an object";
  const given = ["positions", "cancels", "corrects"].filter((key) =>
    key === "positions" ? key in message : (message[key] ?? undefined) !== undefined,
  );
  if (given.length > 1) return `give only one of ${given.join(" and ")}`;
  const schema = given[0] === "positions" ? snapshotMessage : given[0] === "cancels" ? cancelMessage : fillMessage;
  const { data, error } = schema.safeParse(message);
  if (!data)
    return error.issues
      .slice(0, 5)
      .map(({ path, message: fault }) => `${path.join(".")} ${fault}`)
      .join("; ");
  const common = { id: String(data.id), portfolio: data.portfolio, timeMs: data.time ?? undefined };
  if ("positions" in data)
    return {
      kind: "snapshot",
      ...common,
      positions: Object.entries(data.positions).sort(([a], [b]) => compareText(a, b)),
    };
  if ("cancels" in data) return { kind: "cancel", ...common, cancels: String(data.cancels) };
  const quantity = signedQuantity(data);
  if (quantity === undefined) return "quantity must not be negative where side is buy";
  // Other fields are ignored, so a sale under `Side` or `action` would be booked as a purchase.
  const isInDoubt = data.side === undefined && quantity > 0;
  const stray = isInDoubt && Object.keys(message).find((key) => !(key in fillMessage.shape) && saysSell(message[key]));
  if (stray) return `${stray} seems to say sell, but only side is read; give side`;
  const fill = { kind: "fill", ...common, symbol: data.symbol, quantity, price: data.price ?? undefined } as const;
  return given[0] === "corrects" ? { ...fill, corrects: String(data.corrects) } : fill;
}

export interface TradeMessage {
  readonly raw: string;
  /** Or else why it is not one. */
  readonly trade: Trade | string;
  /** Where it stands in a file. */
  readonly line?: number;
}

export function tradeMessageOf(message: unknown): TradeMessage {
  return { raw: JSON.stringify(message).slice(0, MAX_RAW_LENGTH), trade: readTrade(message) };
}

const HEARTBEAT = /^(heart_?beats?|hb|ping|pong|keep[-_]?alive)$/i;

/** It says that it is one, by a key or a value, and has nothing of a trade. */
function isHeartbeat(message: unknown): boolean {
  const saysSo = (word: unknown): boolean => typeof word === "string" && HEARTBEAT.test(word);
  if (!isRecord(message)) return saysSo(message);
  const isTradeLike = ["portfolio", "symbol", "quantity", "positions", "cancels"].some((key) => key in message);
  return !isTradeLike && Object.entries(message).flat().some(saysSo);
}

export function tradeCodec(maxMessageBytes: number = DEFAULT_MAX_MESSAGE_BYTES): Codec<TradeMessage[]> {
  return {
    emptyBatch: () => [],
    isEmpty: (batch) => batch.length === 0,
    decode(bytes, batch) {
      const reject = (reason: string, raw: string): void =>
        void batch.push({ raw: raw.slice(0, MAX_RAW_LENGTH), trade: `the message is ${reason}` });
      if (bytes.length < 16 && HEARTBEAT.test(bytes.toString().trim())) return;
      const message = parseMessage(bytes, maxMessageBytes, { reject });
      if (message !== undefined)
        for (const item of Array.isArray(message) ? message : [message])
          if (!isHeartbeat(item)) batch.push(tradeMessageOf(item));
    },
  };
}
