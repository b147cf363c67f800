// Binary values, spelled as a JSON feed would spell them, so that one reader serves every format.
import { MAX_NESTING } from "../../src/market/json-message.js";
import { BadRecord } from "./bad-record.js";

/** Twice the widest decimal in common use, which has 256 bits. */
const MAX_DECIMAL_BYTES = 64;
const MAX_SCALE = 1000;
/** The years that ISO 8601 writes with four digits, in seconds since 1970. */
const [FIRST_SECOND, LAST_SECOND] = [-62_167_219_200, 253_402_300_799];
export const DAY_SECONDS = 86_400;

/** @param depth How many records, lists and maps hold the one that is about to be read. */
export function checkDepth(depth: number): void {
  if (depth >= MAX_NESTING) throw new BadRecord(`it is nested more than ${MAX_NESTING} deep`, "oversized");
}

/** Text where a double would lose digits. */
export function integerOf(value: number | bigint | string): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
}

/** The short decimal that was stored in 32 bits: 20.43, and not 20.430000305175781. */
export function floatOf(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** The prefix keeps bytes from ever passing for a number. */
export function bytesOf(bytes: Uint8Array): string {
  return `0x${Buffer.from(bytes).toString("hex")}`;
}

/** The exact text of unscaled × 10^−scale. */
export function decimalOf(unscaled: bigint, scale: number): string {
  if (Math.abs(scale) > MAX_SCALE)
    throw new BadRecord(`it has a decimal with a scale beyond ${MAX_SCALE}`, "oversized");
  if (scale <= 0) return `${unscaled * 10n ** BigInt(-scale)}`;
  const digits = `${unscaled < 0n ? -unscaled : unscaled}`.padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Of an unscaled integer in big-endian two's complement. No bytes are no number, and not zero. */
export function packedDecimalOf(bytes: Uint8Array, scale: number): string | undefined {
  if (bytes.length > MAX_DECIMAL_BYTES)
    throw new BadRecord(`it has a decimal of more than ${MAX_DECIMAL_BYTES} bytes`, "oversized");
  return bytes.length === 0 ? undefined : decimalOf(BigInt.asIntN(8 * bytes.length, BigInt(bytesOf(bytes))), scale);
}

/**
 * ISO 8601, so that the unit is the schema's and is not guessed from the size. A time beyond its years, such as a
 * "never" in a field that nobody reads, spoils only what reads it.
 * @param count Of 10^−places seconds since 1970.
 */
export function timeOf(count: bigint, places: number, zone: "Z" | ""): string {
  const perSecond = 10n ** BigInt(places);
  const fraction = ((count % perSecond) + perSecond) % perSecond;
  const seconds = Number((count - fraction) / perSecond);
  if (seconds < FIRST_SECOND || seconds > LAST_SECOND) return `${seconds} s since 1970`;
  return `${new Date(seconds * 1000).toISOString().slice(0, -4)}${`${fraction}`.padStart(places, "0")}${zone}`;
}

/** A key may be `__proto__`. */
export function setOwn(holder: Record<string, unknown>, key: string, value: unknown): void {
  if (key === "__proto__") Object.defineProperty(holder, key, { value, enumerable: true, configurable: true });
  else holder[key] = value;
}
