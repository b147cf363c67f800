import { InputError } from "../../src/errors.js";

/** A fault in the bytes, which reading the file as another kind of table would only meet again. */
export class DamagedFile extends InputError {}

export function mayReadAsAnotherKind(error: unknown): error is InputError {
  return error instanceof InputError && !(error instanceof DamagedFile);
}
