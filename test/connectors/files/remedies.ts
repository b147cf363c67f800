import { fileFormatOf } from "../../../cli/input/file-options.js";
import { refusal } from "./samples.js";

/** Reads again with the first option that the refusal offers, as a user would type it. */
export async function afterRemedy(read) {
  const [, key, value] = /pass --(\w+) ("[^"]*"|\S+)/.exec(await refusal(read({})));
  return read(fileFormatOf({ [key]: value.replaceAll('"', "") }));
}
