import type { BinaryFormatConfig } from "../../src/config/record-format.js";
import { messageOf } from "../../src/errors.js";
import type { Codec } from "../../src/market/feed.js";
import { OPEN_BRACE, OPEN_BRACKET } from "../../src/market/scan/ascii.js";
import type { Log } from "../../src/pipeline/ports.js";
import type { RecordCodec } from "../kafka/record-codec.js";
import { AVRO } from "./avro.js";
import { BadRecord } from "./bad-record.js";
import { type Frame, frameOf, payloadOf } from "./framing.js";
import { PROTOBUF } from "./protobuf.js";
import { Schemas } from "./schemas.js";
import { bytesOf } from "./values.js";

export interface TopicFormat extends BinaryFormatConfig {
  readonly topic: string;
  readonly format?: "json" | "avro" | "protobuf";
  readonly maxMessageBytes: number;
}

/** What a topic holds: ticks, or fills. */
export interface Contents<Batch> {
  readonly json: Codec<Batch>;
  /** Takes a binary record's contents. */
  read(message: unknown, batch: Batch): void;
  reject(batch: Batch, reason: BadRecord["reason"], raw: string, cause: string): void;
}

type Refuse<Batch> = (batch: Batch, value: Buffer, frame: Frame | undefined, fault: BadRecord) => void;

const SAMPLE_BYTES = 1024;
const MAX_CAUSES_LOGGED = 20;

const UNFRAMED = new BadRecord("it is not in Confluent's framing, with a schema's id in front or in a header");
const NO_FORMAT = new BadRecord(
  "it is in Confluent's framing; set the source's `format` to avro, protobuf or json, and give its `schemaRegistry`",
);
const NOT_JSON = new BadRecord("it is not JSON; set the source's `format` to avro or protobuf");

/** @throws InputError if a file that the source names cannot be used. */
export function topicCodec<Batch>(source: TopicFormat, contents: Contents<Batch>, log: Log): RecordCodec<Batch> {
  const logged = new Set<string>();
  const refuse: Refuse<Batch> = (batch, value, frame, { reason, message }) => {
    const cause = `the record${frame ? ` with schema id ${frame.schemaId}` : ""} cannot be read: ${message}`;
    contents.reject(batch, reason, bytesOf(value.subarray(0, SAMPLE_BYTES)), cause);
    if (logged.has(cause) || logged.size >= MAX_CAUSES_LOGGED) return;
    logged.add(cause);
    log.warn(`Kafka topic ${source.topic}: ${cause}`);
  };
  if (source.format !== "avro" && source.format !== "protobuf")
    return jsonCodec(contents.json, source.format !== undefined, refuse);
  return binaryCodec(new Schemas(source.format === "avro" ? AVRO : PROTOBUF, source), source, contents, refuse);
}

/** A JSON Schema only constrains the JSON, so it is never fetched. */
function jsonCodec<Batch>(json: Codec<Batch>, takesFrames: boolean, refuse: Refuse<Batch>): RecordCodec<Batch> {
  return {
    emptyBatch: () => json.emptyBatch(),
    isEmpty: (batch) => json.isEmpty(batch),
    decode(value, batch, schemaHeader) {
      const frame = frameOf(value, schemaHeader);
      if (!frame || (frame.bareValue && opensLikeJson(value))) json.decode(value, batch);
      else if (takesFrames && opensLikeJson(payloadOf(frame))) json.decode(payloadOf(frame), batch);
      else refuse(batch, value, frame, takesFrames ? NOT_JSON : NO_FORMAT);
    },
  };
}

function opensLikeJson(bytes: Buffer): boolean {
  return (
    bytes[0] === OPEN_BRACE || bytes[0] === OPEN_BRACKET || /^\s+[{[]\s*["{[\]}]/.test(bytes.toString("latin1", 0, 64))
  );
}

function binaryCodec<Batch>(
  schemas: Schemas,
  { maxMessageBytes }: TopicFormat,
  contents: Contents<Batch>,
  refuse: Refuse<Batch>,
): RecordCodec<Batch> {
  const tooLong = new BadRecord("it is longer than `maxMessageBytes`", "oversized");
  const contentsOf = (value: Buffer, frame: Frame | undefined): unknown => {
    if (value.length > maxMessageBytes) return tooLong;
    if (!frame) return UNFRAMED;
    const read = schemas.readerOf(frame.schemaId);
    try {
      return read instanceof BadRecord ? read : read(frame);
    } catch (error) {
      return error instanceof BadRecord ? error : new BadRecord(messageOf(error));
    }
  };
  return {
    emptyBatch: () => contents.json.emptyBatch(),
    isEmpty: (batch) => contents.json.isEmpty(batch),
    lookupFor(forEachValue) {
      const lacking = new Set<string>();
      forEachValue((value, schemaHeader) => {
        const frame = value.length > maxMessageBytes ? undefined : frameOf(value, schemaHeader);
        if (frame && schemas.lacks(frame.schemaId)) lacking.add(frame.schemaId);
      });
      return lacking.size === 0 ? undefined : () => schemas.fetch([...lacking]);
    },
    decode(value, batch, schemaHeader) {
      const frame = frameOf(value, schemaHeader);
      const message = contentsOf(value, frame);
      if (message instanceof BadRecord) refuse(batch, value, frame, message);
      else contents.read(message, batch);
    },
  };
}
