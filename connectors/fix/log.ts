import type { FixSettings } from "../../src/config/fix.js";
import { InputError } from "../../src/errors.js";
import type { TradeMessage } from "../../src/portfolio/trade-codec.js";
import type { ByteFile } from "../files/bytes.js";
import { roleOf } from "../files/table/headings.js";
import { framesIn, holdsFix, MAX_SPAN } from "./framing.js";
import { FixReader } from "./reader.js";

/** A log may begin with many lines of other matters. */
const SEARCHED_BYTES = 1 << 20;

/** Fills in JSON or in a table may carry the FIX that they were made from, and are still not a log. */
export async function isFixLog(file: ByteFile): Promise<boolean> {
  let text = "";
  for await (const chunk of file.chunks()) {
    text += chunk.toString("latin1");
    if (text.length >= SEARCHED_BYTES) break;
  }
  if (!holdsFix(text)) return false;
  const [firstLine] = text.trimStart().split(/[\r\n]/, 1);
  if (/"portfolio"\s*:/.test(firstLine)) return false;
  return holdsFix(firstLine) || !firstLine.split(/[,;\t|]/, 1000).some((cell) => roleOf(cell) === "quantity");
}

/** Goes by the messages' lengths and not by lines, as a log may have no line ends, or some within a message. */
export async function* readFixLog(
  file: ByteFile,
  settings: FixSettings = {},
  lookAhead: number = MAX_SPAN,
): AsyncGenerator<TradeMessage> {
  const reader = new FixReader(settings);
  let text = "";
  let line = 1;
  let hasFrames = false;

  /** Takes off the text each frame that starts before `limit`, where there is enough after it to hold it whole. */
  function* take(limit: number): Generator<TradeMessage> {
    let [counted, taken] = [0, 0];
    const countLines = (end: number): void => {
      for (; counted < end; counted++) if (text[counted] === "\n") line++;
    };
    for (const frame of framesIn(text)) {
      if (frame.start >= limit) break;
      hasFrames = true;
      countLines(frame.start);
      for (const message of reader.read(text, frame)) yield { ...message, line };
      taken = frame.end;
    }
    countLines(Math.max(taken, limit));
    text = text.slice(counted);
  }

  for await (const chunk of file.chunks()) {
    text += chunk.toString("latin1");
    if (text.length >= 3 * lookAhead) yield* take(text.length - lookAhead);
  }
  yield* take(text.length);
  for (const message of reader.end()) yield { ...message, line };
  if (!hasFrames) throw new InputError("the file holds no FIX message, which would start 8=FIX", { file: file.path });
}
