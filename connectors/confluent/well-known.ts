// Protobuf's messages that stand for one value.
import { isRecord } from "../../src/market/json-message.js";
import { decimalOf, packedDecimalOf, timeOf } from "./values.js";

type Fields = Record<string, unknown>;

const NANOS_PLACES = 9;
const WRAPPED = ["Double", "Float", "Int64", "UInt64", "Int32", "UInt32", "Bool", "String", "Bytes"];

const inNanos = (whole: unknown, nanos: unknown): bigint => BigInt(`${whole}`) * 1_000_000_000n + BigInt(`${nanos}`);
const padded = (part: unknown, digits: number): string => `${part}`.padStart(digits, "0");

function confluentDecimal({ value, scale }: Fields): unknown {
  return packedDecimalOf(Buffer.from(`${value}`.slice("0x".length), "hex"), Number(scale)) ?? value;
}

/** A `Value` has one of its kinds. */
function structValue(kinds: Fields): unknown {
  const [[kind, value] = ["nullValue"]] = Object.entries(kinds);
  return kind.startsWith("null") ? null : value;
}

function withoutNulls(fields: unknown): unknown {
  return isRecord(fields) ? Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null)) : fields;
}

/** By full name. Each is given the message's fields, already spelled as in JSON. */
export const WELL_KNOWN = new Map<string, (fields: Fields) => unknown>([
  [".google.protobuf.Timestamp", ({ seconds, nanos }) => timeOf(inNanos(seconds, nanos), NANOS_PLACES, "Z")],
  [".google.protobuf.Struct", ({ fields }) => withoutNulls(fields)],
  [".google.protobuf.ListValue", ({ values }) => values],
  [".google.protobuf.Value", structValue],
  ...WRAPPED.map((kind) => [`.google.protobuf.${kind}Value`, ({ value }: Fields) => value] as const),
  [".google.type.Decimal", ({ value }) => value],
  [".google.type.Money", ({ units, nanos }) => decimalOf(inNanos(units, nanos), NANOS_PLACES)],
  [".google.type.Date", ({ year, month, day }) => `${padded(year, 4)}-${padded(month, 2)}-${padded(day, 2)}`],
  [".confluent.type.Decimal", confluentDecimal],
]);
