// The bytes are read here and not by avsc, which loops and allocates for as many items as a record declares.
import type { Type } from "avsc";
import { type Annotation, type AvroSchema, parseAvro } from "./avro-schema.js";
import { BadRecord } from "./bad-record.js";
import { ByteReader } from "./byte-reader.js";
import type { BinaryFormat } from "./format.js";
import { payloadOf } from "./framing.js";
import { bytesOf, checkDepth, DAY_SECONDS, floatOf, integerOf, packedDecimalOf, setOwn, timeOf } from "./values.js";

/** The parts of avsc's types, each of which has only those of its kind. */
interface Parts {
  readonly fields: readonly { readonly name: string; readonly type: Type }[];
  readonly types: readonly Type[];
  readonly symbols: readonly string[];
  readonly itemsType: Type;
  readonly valuesType: Type;
  readonly size: number;
}

/** A null or a record takes no bytes of its own, so a short record could otherwise stand for any number of values. */
const [VALUES_PER_BYTE, SPARE_VALUES] = [4, 4096];

/** None is left as a number, which could be taken for an epoch in another unit. */
const TIMES = new Map<unknown, (count: bigint) => string>([
  ["timestamp-millis", (count) => timeOf(count, 3, "Z")],
  ["timestamp-micros", (count) => timeOf(count, 6, "Z")],
  ["timestamp-nanos", (count) => timeOf(count, 9, "Z")],
  ["local-timestamp-millis", (count) => timeOf(count, 3, "")],
  ["local-timestamp-micros", (count) => timeOf(count, 6, "")],
  ["local-timestamp-nanos", (count) => timeOf(count, 9, "")],
  ["date", (days) => timeOf(days * BigInt(DAY_SECONDS * 1000), 3, "").replace(/T.*/, "")],
  ["time-millis", (count) => timeOf(count, 3, "").replace(/.*T/, "")],
  ["time-micros", (count) => timeOf(count, 6, "").replace(/.*T/, "")],
]);

export const AVRO: BinaryFormat = {
  schemaType: "AVRO",
  compile(text) {
    const { type, annotations } = parseAvro(text);
    return (frame) => {
      const bytes = new ByteReader(payloadOf(frame));
      const value = new Datum(bytes, annotations).read(type, 0);
      if (bytes.remaining > 0) throw new BadRecord("it is longer than its schema says");
      return value;
    };
  },
};

class Datum {
  private valuesLeft: number;

  constructor(
    private readonly bytes: ByteReader,
    private readonly annotations: AvroSchema["annotations"],
  ) {
    this.valuesLeft = VALUES_PER_BYTE * bytes.remaining + SPARE_VALUES;
  }

  read(type: Type, depth: number): unknown {
    const { bytes } = this;
    const parts = type as Type & Parts;
    switch (type.typeName) {
      case "null":
        return null;
      case "boolean":
        return bytes.byte() !== 0;
      case "int":
      case "long": {
        const asTime = TIMES.get(this.annotations.get(type)?.logicalType);
        return asTime ? asTime(BigInt(bytes.long())) : integerOf(bytes.long());
      }
      case "float":
        return floatOf(bytes.float());
      case "double":
        return bytes.double();
      case "string":
        return bytes.text(bytes.count());
      case "bytes":
        return logicalBytes(bytes.take(bytes.count()), this.annotations.get(type));
      case "fixed":
        return logicalBytes(bytes.take(parts.size), this.annotations.get(type));
      case "enum":
        return this.choose(parts.symbols);
      case "union:wrapped":
        return this.read(this.choose(parts.types), depth);
      case "array": {
        const items: unknown[] = [];
        this.forEachItem(depth, () => items.push(this.read(parts.itemsType, depth + 1)));
        return items;
      }
      case "map": {
        const map: Record<string, unknown> = {};
        this.forEachItem(depth, () => setOwn(map, bytes.text(bytes.count()), this.read(parts.valuesType, depth + 1)));
        return map;
      }
      default:
        return this.record(parts.fields, depth);
    }
  }

  /** A null is how Avro leaves a field out. */
  private record(fields: Parts["fields"], depth: number): Record<string, unknown> {
    checkDepth(depth);
    this.allow(fields.length);
    const record: Record<string, unknown> = {};
    for (const { name, type } of fields) {
      const value = this.read(type, depth + 1);
      if (value !== null) setOwn(record, name, value);
    }
    return record;
  }

  /** Items come in blocks, until an empty one. A negative count is followed by the block's size in bytes. */
  private forEachItem(depth: number, readItem: () => unknown): void {
    checkDepth(depth);
    for (let count = this.bytes.count(); count !== 0; count = this.bytes.count()) {
      if (count < 0) this.bytes.count();
      this.allow(Math.abs(count));
      for (let left = Math.abs(count); left > 0; left--) readItem();
    }
  }

  private choose<T>(choices: readonly T[]): T {
    const choice = choices[this.bytes.count()];
    if (choice === undefined) throw new BadRecord("it picks a branch or symbol that its schema does not have");
    return choice;
  }

  private allow(values: number): void {
    this.valuesLeft -= values;
    if (this.valuesLeft < 0) throw new BadRecord("it declares far more values than it has bytes", "oversized");
  }
}

function logicalBytes(bytes: Buffer, { logicalType, scale = 0 }: Annotation = {}): string {
  if (logicalType === "decimal" && typeof scale === "number" && Number.isInteger(scale))
    return packedDecimalOf(bytes, scale) ?? bytesOf(bytes);
  if (logicalType !== "big-decimal") return bytesOf(bytes);
  const inner = new ByteReader(bytes);
  return packedDecimalOf(inner.take(inner.count()), inner.count()) ?? bytesOf(bytes);
}
