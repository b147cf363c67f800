import { list, map } from "./collections.js";
import { either, lazy, optional } from "./modifiers.js";
import { flag, number, oneOf, text } from "./scalars.js";
import { expected, isObject, type Schema, untyped } from "./schema.js";

const item = lazy(() => plain);
const entries = map<Map<string, unknown>>(text, item);

function entriesOf(value: unknown): Map<string, unknown> {
  if (!isObject(value) || Symbol.iterator in value) throw expected("plain data", value);
  return new Map(Object.entries(value));
}

/** Its keys may be users' text, such as `__proto__`, so it is stored as a map. */
const dictionary: Schema<object> = {
  write: (live, pass) => entries.write(entriesOf(live), pass),
  read: (stored, pass) => Object.fromEntries(entries.read(stored instanceof Map ? stored : entriesOf(stored), pass)),
  fits: isObject,
  describe: entries.describe,
};

const scalar = either(either(number, text), either(flag, oneOf(null)));

/** What JSON holds, with every number and `undefined`. It is for data whose names the config or the API fixes. */
export const plain: Schema<unknown> = {
  ...untyped(optional<unknown>(untyped(either(scalar, either(list<unknown[]>(item), dictionary))))),
  describe: () => "plain data",
};
