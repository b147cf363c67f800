import { ConfigDocument } from "../../../src/config/document.js";
import { loadSettings } from "../../../src/config/load.js";
import { InputError } from "../../../src/errors.js";

/** Two lines that make a sound config. */
export const BASE = "bar: 1m\nportfolios: { book: { positions: { AAPL: 1 } } }\n";

export async function load(text, environment = {}) {
  return loadSettings(new ConfigDocument(text, "c.yaml", environment), async (file) => {
    throw new InputError("no such file", { file });
  });
}

export function faultsIn(text, environment = {}) {
  return load(text, environment).then(
    () => [],
    (error) => (error instanceof InputError ? error.message.split("\n") : Promise.reject(error)),
  );
}
