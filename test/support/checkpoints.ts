import { settingsOf } from "../../src/config/load.js";
import { Engine } from "../../src/engine/engine.js";
import { startingAfter } from "../../src/market/bars/bar-builder.js";

const idle = () =>
  new Engine(settingsOf({ bar: "1d", portfolios: { book: { positions: { A: 1 } } } }).definition).save();

/** A checkpoint of an engine's state, by default one that has had no input, with no open bar. */
export const checkpointOf = (engine = idle(), lastBarMs = 0) => ({
  engine,
  intake: { builder: startingAfter(lastBarMs) },
  lastBarMs,
});

/** Where two values first differ, in any bit, type or order of keys. Undefined if they do not. */
export function firstDifference(a, b, path = "value") {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b) ? undefined : path;
  if (a.constructor !== b.constructor) return `the type of ${path}`;
  if (ArrayBuffer.isView(a)) return Buffer.compare(bytesOf(a), bytesOf(b)) === 0 ? undefined : path;
  const [ours, theirs] = [a, b].map((value) => (value instanceof Map ? [...value] : Object.entries(value)));
  for (let i = 0; i < Math.max(ours.length, theirs.length); i++) {
    const [[key, value], [otherKey, other]] = [ours[i] ?? [], theirs[i] ?? []];
    const here = `${path}.${key ?? otherKey}`;
    const difference = firstDifference(key, otherKey, `the key of ${here}`) ?? firstDifference(value, other, here);
    if (difference) return difference;
  }
  return undefined;
}

const bytesOf = ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength);
