// Text here has one character to a byte (Latin-1), as FIX counts and sums bytes.

export const SOH = "\x01";
export const MAX_BODY_BYTES = 1 << 20;

/** How logs show SOH. JSON and C escape it. */
const DELIMITERS = [SOH, "|", "^A", "^", ";", "<SOH>", "\\u0001", "\\x01", "\\001", "\xe2\x90\x81", " | "];
/** The most text that one message can take up. */
export const MAX_SPAN = (MAX_BODY_BYTES + 64) * Math.max(...DELIMITERS.map(({ length }) => length));

/** A message, or else a stretch of text that is a damaged one. */
export type Frame = { readonly start: number; readonly end: number } & (
  | { readonly version: string; readonly body: string; readonly fault?: undefined }
  | { readonly fault: string }
);

const BEGIN = /8=(FIXT?\.\d\.\d)/g;
const BODY_LENGTH = /9=(\d{1,10})/y;
const CHECKSUM = /^10=\d{3}(?!\d)/;
const CHECKSUM_LENGTH = "10=000".length;
/** What is left of a message that has lost its beginning. */
const FRAGMENT = new RegExp(`(?:^|${DELIMITERS.map(literal).join("|")})(?:35=8|10=\\d{3})(?!\\w)`, "m");
/** A message may hold another, but one that seems to hold many has a wrong length. */
const MAX_INNER_MESSAGES = 4;

export function holdsFix(text: string): boolean {
  return findBegin(text, 0) !== null;
}

/** Each message in the text. What stands between them, such as a log's prefixes, is passed over. */
export function* framesIn(text: string): Generator<Frame> {
  for (let from = 0; from < text.length; ) {
    const begin = findBegin(text, from);
    const gap = text.slice(from, begin?.index);
    const fragment = FRAGMENT.exec(gap);
    if (fragment) {
      const start = from + gap.lastIndexOf("\n", fragment.index) + 1;
      yield { start, end: from + gap.length, fault: "part of a FIX message has no BeginString (8)" };
    }
    if (!begin) return;
    const frame = frameAt(text, begin);
    yield frame;
    from = frame.end;
  }
}

function findBegin(text: string, from: number): RegExpExecArray | null {
  BEGIN.lastIndex = from;
  return BEGIN.exec(text);
}

function frameAt(text: string, { index: start, 0: begin, 1: version }: RegExpExecArray): Frame {
  const afterBegin = start + begin.length;
  const damaged = (fault: string): Frame => ({ start, end: findBegin(text, afterBegin)?.index ?? text.length, fault });
  const delimiter = DELIMITERS.find((shown) => text.startsWith(`${shown}9=`, afterBegin)) ?? SOH;
  BODY_LENGTH.lastIndex = afterBegin + delimiter.length;
  const stated = text.startsWith(delimiter, afterBegin) ? BODY_LENGTH.exec(text)?.[1] : undefined;
  if (stated === undefined || !text.startsWith(delimiter, BODY_LENGTH.lastIndex))
    return damaged("BodyLength (9) does not follow BeginString (8)");
  if (Number(stated) > MAX_BODY_BYTES) return damaged(`the message is oversized: BodyLength (9) is ${stated}`);

  const bodyStart = BODY_LENGTH.lastIndex + delimiter.length;
  const bodyEnd = endOfBody(text, bodyStart, Number(stated), delimiter);
  const checksum = CHECKSUM.exec(text.slice(bodyEnd, bodyEnd + CHECKSUM_LENGTH + 1))?.[0].slice(-3);
  if (checksum === undefined || !text.endsWith(delimiter, bodyEnd))
    return damaged(`BodyLength (9) is ${stated}, but no CheckSum (10) stands there: the message is cut or altered`);

  const end = bodyEnd + CHECKSUM_LENGTH;
  const head = `${begin}${SOH}9=${stated}${SOH}`;
  const bodies = readingsOf(text.slice(bodyStart, bodyEnd), delimiter);
  const body = bodies.find((reading) => checksumOf(head + reading) === checksum);
  if (body !== undefined) return { start, end, version, body };
  return { start, end, fault: `CheckSum (10) is ${checksum}, but the bytes give ${checksumOf(head + bodies[0])}` };
}

/** A delimiter counts as one byte, however it is shown. */
function endOfBody(text: string, start: number, length: number, delimiter: string): number {
  if (delimiter.length === 1) return start + length;
  let end = start + length;
  for (let from = start, inner = 0; inner <= MAX_INNER_MESSAGES; ) {
    const found = text.slice(from, end + delimiter.length - 1).indexOf(delimiter);
    if (found < 0) return end;
    from += found + delimiter.length;
    end += delimiter.length - 1;
    if (text.startsWith("9=", from)) inner++;
  }
  return text.length;
}

/** A `|` that no tag follows may be the sender's own, in a text. The checksum tells which. */
function readingsOf(body: string, delimiter: string): string[] {
  if (delimiter === SOH) return [body];
  const whole = body.replaceAll(delimiter, SOH);
  return delimiter.length > 1
    ? [whole]
    : [whole, body.replace(new RegExp(`${literal(delimiter)}(?=\\d+=|$)`, "g"), SOH)];
}

function checksumOf(text: string): string {
  let sum = 0;
  for (let i = 0; i < text.length; i++) sum += text.charCodeAt(i);
  return String(sum % 256).padStart(3, "0");
}

function literal(text: string): string {
  return text.replace(/[\\^|]/g, "\\$&");
}
