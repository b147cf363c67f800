import { fixCodec } from "../../connectors/fix/codec.js";

/** A whole message of the fields, which are `[tag, value]` pairs, with its length and checksum in bytes of UTF-8. */
export function fixMessage(fields, version = "4.4") {
  const body = fields.map(([tag, value]) => `${tag}=${value}\x01`).join("");
  const message = `8=FIX.${version}\x019=${Buffer.byteLength(body)}\x01${body}`;
  const sum = Buffer.from(message).reduce((total, byte) => (total + byte) & 255, 0);
  return `${message}10=${`${sum}`.padStart(3, "0")}\x01`;
}

const FILL = { 49: "B", 1: "tech", 37: "O1", 17: "E1", 150: "F", 55: "AAPL", 54: 1, 32: 100, 31: 211.04 };

/** A purchase of 100 AAPL, with tags changed or, where undefined, left out. */
export function report(changes = {}, more = [], version = undefined) {
  const fields = Object.entries({ ...FILL, 60: "20250512-13:31:03.250", ...changes });
  return fixMessage([[35, 8], ...fields.filter(([, value]) => value !== undefined), ...more], version);
}

/** Each trade in the records, or else the cause of its refusal. */
export function tradesIn(records, settings = undefined) {
  const [codec, batch] = [fixCodec(settings), []];
  for (const record of [records].flat()) codec.decode(Buffer.from(record), batch);
  return batch.map(({ trade }) => trade);
}
