import type { ModelDefinition } from "../../definition/definition.js";
import { keysOf } from "../../risk/filtered/joint-choices.js";
import type { MethodSettings } from "../../risk/method.js";
import { METHODS, type MethodName } from "../../risk/methods.js";
import { plain } from "../../schema/plain.js";
import { oneOf } from "../../schema/scalars.js";
import { type Described, Mismatch, type Schema } from "../../schema/schema.js";
import { STORED_METHODS } from "./table.js";

export const methodName: Schema<MethodName> = oneOf(...keysOf(STORED_METHODS));

/** Their names are the config's keys, which are public and so do not change. */
export const methodSettings = plain as Described as Schema<MethodSettings>;

type Configured = Pick<ModelDefinition, "method" | "methodSettings">;

/** Refuses a key or a named choice that the method does not have, which it would otherwise take for its default. */
export function withKnownSettings<Live extends Configured>(schema: Schema<NoInfer<Live>>): Schema<Live> {
  return {
    ...schema,
    read(stored, pass) {
      const live = schema.read(stored, pass);
      const { shape } = METHODS[live.method].choices;
      for (const [key, value] of Object.entries(live.methodSettings)) {
        const isKnown = Object.hasOwn(shape, key) && (typeof value !== "string" || shape[key].safeParse(value).success);
        if (!isKnown)
          throw new Mismatch(`${JSON.stringify(value)} is not known to this release`, ["methodSettings", key]);
      }
      return live;
    },
  };
}
