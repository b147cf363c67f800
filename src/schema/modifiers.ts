import { remembered } from "../math/remembered.js";
import { Tag } from "./cbor.js";
import { type Schema, untyped } from "./schema.js";

/** A field that is added to a released format must be one of these, as older values lack it. */
export function optional<Live>(schema: Schema<NoInfer<Live>>): Schema<Live | undefined> {
  return {
    write: (live, pass) => (live === undefined ? undefined : schema.write(live, pass)),
    read: (stored, pass) => (stored === undefined ? undefined : schema.read(stored, pass)),
    fits: (value) => value === undefined || schema.fits(value),
    describe: (part) => `optional ${part(schema)}`,
    isOptional: true,
  };
}

/** The first, if the value is of its type or has its required fields, and otherwise the second. */
export function either<First, Second>(first: Schema<First>, second: Schema<Second>): Schema<First | Second> {
  const schemaOf = (value: unknown): Schema<unknown> => (first.fits(value) ? untyped(first) : untyped(second));
  return {
    write: (live, pass) => schemaOf(live).write(live, pass),
    read: (stored, pass) => schemaOf(stored).read(stored, pass) as First | Second,
    fits: (value) => first.fits(value) || second.fits(value),
    describe: (part) => `${part(first)} or ${part(second)}`,
  };
}

/** For a type that holds itself. */
export function lazy<Live>(schema: () => Schema<Live>): Schema<Live> {
  return {
    write: (live, pass) => schema().write(live, pass),
    read: (stored, pass) => schema().read(stored, pass),
    fits: (value) => schema().fits(value),
    describe: (part) => part(schema()),
  };
}

/** CBOR's tags for a value that may be referred to, and for a reference to the nth of those. */
const [SHAREABLE, REFERENCE] = [28, 29];

/** An object that is held in several places is stored once, and is one object again when it is read. */
export function shared<Live>(schema: Schema<NoInfer<Live>>): Schema<Live> {
  return {
    write(live, pass) {
      const reference = pass.shared.get(live);
      if (reference) return reference;
      pass.shared.set(live, new Tag(pass.shared.size, REFERENCE));
      return new Tag(schema.write(live, pass), SHAREABLE);
    },
    // The decoder has already followed the references.
    read: (stored, pass) => remembered(pass.shared, stored, () => schema.read(stored, pass)) as Live,
    fits: schema.fits,
    describe: (part) => `shared ${part(schema)}`,
  };
}
