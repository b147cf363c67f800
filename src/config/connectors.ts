import { z } from "zod";
import { DEFAULT_MAX_MESSAGE_BYTES } from "../market/ticks.js";
import { positiveDuration, text, timezone } from "./values.js";

const tickFields = z
  .strictObject({ ticks: text, symbol: text, time: text, price: text, bid: text, ask: text, id: text })
  .partial();

const stream = {
  name: text.optional(),
  maxMessageBytes: z
    .int()
    .min(256)
    .max(64 << 20)
    .default(DEFAULT_MAX_MESSAGE_BYTES),
};

const websocketRead = z.strictObject({
  type: z.literal("websocket"),
  ...stream,
  url: z.url({ protocol: /^wss?$/, error: "expected a ws:// or wss:// address" }),
  headers: z.record(z.string(), z.string()).optional(),
  /** Sent after each connect: one message, or a list of them. */
  subscribe: z.json().optional(),
  pingEvery: positiveDuration.prefault("15s"),
  /** Reconnect when no message has come for this long. */
  reconnectAfter: positiveDuration.prefault("5m"),
});

export const websocketSource = websocketRead.extend({ fields: tickFields.optional() });

const kafkaConnection = z.strictObject({
  brokers: z.array(z.string().regex(/^[^/\s]+:\d{1,5}$/, "expected HOST:PORT")).min(1),
  topic: z.string().regex(/^[\w.-]{1,249}$/, "a topic name has only letters, digits, '.', '_' and '-'"),
  /** `ca`, `cert` and `key` are paths of PEM files. */
  tls: z.union([z.boolean(), z.strictObject({ ca: text, cert: text, key: text }).partial()]).optional(),
  sasl: z
    .strictObject({ mechanism: z.enum(["plain", "scram-sha-256", "scram-sha-512"]), username: text, password: text })
    .optional(),
});

const kafkaRead = kafkaConnection.extend({
  type: z.literal("kafka"),
  ...stream,
  groupId: text.optional(),
  fromBeginning: z.boolean().default(true),
});

export const kafkaSource = kafkaRead.extend({ fields: tickFields.optional() });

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
    /** Which end of its bar a row's time stands for. */
    stamp: z.enum(["start", "end"]),
  })
  .partial();

export const fileSource = fileFormat.extend({ type: z.literal("file"), name: text.optional(), path: text });

export const source = z.discriminatedUnion("type", [websocketSource, kafkaSource, fileSource]);

export const fillSource = z.discriminatedUnion("type", [websocketRead, kafkaRead, fileSource]);

export const fileSink = z.strictObject({ type: z.literal("file"), path: text });
export const kafkaSink = kafkaConnection.extend({ type: z.literal("kafka") });

export type WebSocketReadConfig = z.output<typeof websocketRead>;
export type WebSocketSourceConfig = z.output<typeof websocketSource>;
export type KafkaConnectionConfig = z.output<typeof kafkaConnection>;
export type KafkaReadConfig = z.output<typeof kafkaRead>;
export type FileFormat = z.output<typeof fileFormat>;
export type SourceConfig = z.output<typeof source>;
export type FillSourceConfig = z.output<typeof fillSource>;
