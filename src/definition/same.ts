import { isRecord } from "../market/json-message.js";

const withSortedKeys = (_: string, value: unknown): unknown =>
  isRecord(value) && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/**
 * Whether two definitions, or parts of them, say the same. One may have been stored by a release that ordered its keys
 * otherwise, or that lacked a key which is now undefined.
 */
export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a, withSortedKeys) === JSON.stringify(b, withSortedKeys);
}
