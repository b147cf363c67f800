import { InputError } from "../../../src/errors.js";
import type { ByteFile } from "../bytes.js";
import { MAX_LINE_LENGTH } from "../limits.js";
import { decode } from "../text.js";
import { count } from "../wording.js";

export interface Lines {
  readonly firstLine: number;
  readonly texts: readonly string[];
}

/** Whole lines, a chunk at a time, whichever way they end. */
export async function* linesOf(file: ByteFile, encoding: string | undefined): AsyncGenerator<Lines> {
  let firstLine = 1;
  let unfinished = "";
  let afterReturn = false;
  for await (const decoded of decode(file, encoding)) {
    if (decoded === "") continue;
    const chunk = afterReturn && decoded[0] === "\n" ? decoded.slice(1) : decoded;
    afterReturn = decoded.endsWith("\r");
    const texts = chunk.includes("\r") ? chunk.split(/\r\n?|\n/) : chunk.split("\n");
    texts[0] = unfinished + texts[0];
    if (texts[0].length > MAX_LINE_LENGTH) {
      const cause = `the line is longer than the limit of ${count(MAX_LINE_LENGTH)} characters`;
      throw new InputError(cause, { file: file.path, line: firstLine });
    }
    unfinished = texts.pop() ?? "";
    yield { firstLine, texts };
    firstLine += texts.length;
  }
  yield { firstLine, texts: [unfinished] };
}
