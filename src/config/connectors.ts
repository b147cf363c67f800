import { z } from "zod";
import { httpHeaders, name, positiveDuration, symbol, text, timezone } from "../config-values.js";
import { DEFAULT_MAX_MESSAGE_BYTES } from "../market/ticks.js";
import { datedAmounts } from "./dated-amounts.js";
import { fixSettings } from "./fix.js";
import { pemFiles, sasl } from "./kafka-access.js";
import { binaryFormat, checkFormat, RECORD_FORMATS } from "./record-format.js";

const tickFields = z
  .strictObject({
    ticks: text,
    symbol: text,
    time: text,
    price: text,
    bid: text,
    ask: text,
    id: text,
    venue: text,
    timezone,
  })
  .partial();

const stream = {
  name: text.optional(),
  maxMessageBytes: z
    .int()
    .min(256)
    .max(64 << 20)
    .default(DEFAULT_MAX_MESSAGE_BYTES),
};

/** A timer set beyond 2^31 ms fires at once. */
const timerDuration = positiveDuration.refine((durationMs) => durationMs < 2 ** 31, "must be at most 24d");

const websocketUrl = z
  .url({ protocol: /^wss?$/, error: "expected a ws:// or wss:// address" })
  .refine((url) => !url.includes("#"), "must not hold a #; write it as %23");

const websocketRead = z.strictObject({
  type: z.literal("websocket"),
  ...stream,
  url: websocketUrl,
  headers: httpHeaders.optional(),
  /** Sent after each connect: one message, or a list of them. */
  subscribe: z.json().optional(),
  /** Also how long the server has to answer a ping, and a venue a subscription. */
  pingEvery: timerDuration.prefault("15s"),
  /** Reconnect when the server has sent no message or ping for this long. Unset, a quiet server may stay quiet. */
  reconnectAfter: timerDuration.optional(),
});

export const VENUE_NAMES = [
  "coinbase",
  "coinbase-advanced",
  "binance",
  "binance-futures",
  "kraken",
  "kraken-v1",
  "alpaca",
] as const;

export const websocketSource = websocketRead
  .extend({
    url: websocketUrl.optional(),
    fields: tickFields.optional(),
    venue: z.enum(VENUE_NAMES).optional(),
    /** As the venue spells them. By default, every symbol that the config follows. */
    symbols: z.array(symbol).min(1).optional(),
    prices: z.enum(["trades", "quotes"]).optional(),
    auth: z.strictObject({ key: text, secret: text }).optional(),
  })
  .superRefine((given, context) => {
    const fault = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    const forbid = (keys: (keyof typeof given)[], message: string): void => {
      for (const key of keys) if (given[key] !== undefined) fault(key, message);
    };
    if (given.venue === undefined) {
      if (given.url === undefined) fault("url", "is required, unless a venue is given");
      forbid(["symbols", "prices"], "needs a venue; for any other feed use subscribe and fields");
    } else forbid(["subscribe", "fields"], "cannot go with a venue, which has its own; remove one of the two");
    if (given.venue !== "alpaca") forbid(["auth"], "is only for the venue alpaca; use headers or subscribe");
    else if (given.auth === undefined) fault("auth", "is required for alpaca: give its key and secret");
  });

const kafkaConnection = z.strictObject({
  brokers: z.array(z.string().regex(/^[^/\s]+:\d{1,5}$/, "expected HOST:PORT")).min(1),
  topic: z.string().regex(/^[\w.-]{1,249}$/, "a topic name has only letters, digits, '.', '_' and '-'"),
  tls: z.union([z.boolean(), pemFiles]).optional(),
  sasl: sasl.optional(),
});

const kafkaRead = kafkaConnection.extend({
  type: z.literal("kafka"),
  ...stream,
  groupId: text.optional(),
  fromBeginning: z.boolean().default(true),
});

export const kafkaSource = kafkaRead
  .extend({ fields: tickFields.optional(), format: z.enum(RECORD_FORMATS).optional(), ...binaryFormat })
  .superRefine(checkFormat);

/** Settles what a file leaves ambiguous. Each key is also a command-line option. */
export const fileFormat = z
  .strictObject({
    timezone,
    dateOrder: z.enum(["dmy", "mdy"]),
    decimal: z.enum([".", ","]),
    encoding: text,
    /** Names for the columns, in order, in place of a header. */
    columns: z.array(z.string()),
    /** The symbol of a file that does not name one. */
    symbol: text,
    /** The heading of the price, where it is not the close or has an unusual name. */
    priceColumn: text,
    sheet: text,
    /** Of a file with several tables: a title, numbers such as 1,3, or all. */
    table: text,
    /** Which end of its bar a row's time stands for. */
    stamp: z.enum(["start", "end"]),
    /** What each number is multiplied by to give the price. */
    priceScale: z.number().positive(),
    negativePrices: z.enum(["midpoints", "real"]),
    /** The file holds returns in this unit, and no prices. */
    returns: z.enum(["percent", "decimal", "log", "log-percent"]),
    /** `none` passes over what the file itself shows of splits, rolls and units. */
    adjust: z.enum(["auto", "none"]),
    splits: datedAmounts("NVDA@2024-06-10=10:1", 0),
    unitChanges: datedAmounts("EZJ@2020-04-22=0.01", 0),
    rolls: datedAmounts("CL@2024-05-21=-0.42", Number.NEGATIVE_INFINITY),
  })
  .partial();

export const fileSource = fileFormat.extend({ type: z.literal("file"), name: text.optional(), path: text });

export const source = z.discriminatedUnion("type", [websocketSource, kafkaSource, fileSource]);

/** The only books that a source of fills trades in, and so the only ones that its faults put in doubt. */
const tradedBooks = { portfolios: z.array(name).min(1).optional() };

const fillFormat = { format: z.enum(["json", "fix"]).optional(), fix: fixSettings.optional() };

export const fillSource = z
  .discriminatedUnion("type", [
    websocketRead.extend({ ...tradedBooks, ...fillFormat }),
    kafkaRead
      .extend({ ...tradedBooks, ...fillFormat, format: z.enum([...RECORD_FORMATS, "fix"]).optional(), ...binaryFormat })
      .superRefine(checkFormat),
    fileSource.extend({ ...tradedBooks, ...fillFormat, format: z.literal("fix").optional() }),
  ])
  .refine(({ format, fix }) => fix === undefined || format === "fix", { path: ["fix"], error: "needs format: fix" });

export const fileSink = z.strictObject({ type: z.literal("file"), path: text });
export const kafkaSink = kafkaConnection.extend({ type: z.literal("kafka") });

export type WebSocketReadConfig = z.output<typeof websocketRead>;
export type WebSocketSourceConfig = z.output<typeof websocketSource>;
export type KafkaConnectionConfig = z.output<typeof kafkaConnection>;
export type KafkaReadConfig = z.output<typeof kafkaRead>;
export type FileFormat = z.output<typeof fileFormat>;
export type SourceConfig = z.output<typeof source>;
export type FillSourceConfig = z.output<typeof fillSource>;
