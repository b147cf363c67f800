import iconv from "iconv-lite";
import { InputError, type Place } from "../../src/errors.js";
import { type ByteFile, openBytes } from "./bytes.js";
import { MAX_TEXT_LENGTH } from "./limits.js";
import { count, quote, settleWith } from "./wording.js";

/** What a decoder leaves in place of bytes that it cannot read. */
export const UNDECODED = "\uFFFD";

const BYTE_ORDER_MARKS = Object.entries({
  efbbbf: "utf8",
  fffe0000: "utf32le",
  "0000feff": "utf32be",
  fffe: "utf16le",
  feff: "utf16be",
});

/** A whole small file, such as a config. Only its `#` comments may be in a legacy code page. */
export async function readTextFile(path: string): Promise<string> {
  let text = "";
  for await (const chunk of decode(await openBytes(path))) {
    text += chunk;
    if (text.length > MAX_TEXT_LENGTH) {
      throw new InputError(`the file is longer than the limit of ${count(MAX_TEXT_LENGTH)} characters`, { file: path });
    }
  }
  const lines = text.split(/\r\n?|\n/);
  const garbled = lines.findIndex((line) => line.split(/(?:^|\s)#/, 1)[0].includes(UNDECODED));
  if (garbled < 0) return lines.join("\n");
  throw new InputError(`${quote(lines[garbled].trim())} is not UTF-8; save the file as UTF-8`, {
    file: path,
    line: garbled + 1,
  });
}

export async function* decode(file: ByteFile, encoding: string = "utf8"): AsyncGenerator<string> {
  const name = markedEncoding(file.head) ?? encoding;
  if (!iconv.encodingExists(name)) {
    throw new InputError(`the encoding ${quote(name)} is unknown; ${settleWith("encoding", "windows-1252")}`, {
      file: file.path,
    });
  }
  const decoder = iconv.getDecoder(name);
  for await (const chunk of file.chunks()) yield decoder.write(chunk);
  yield decoder.end() ?? "";
}

/** The code page matters only for text that is used, so it is asked for there and not on decoding. */
export function requireDecoded(text: string, place: Place): void {
  if (!text.includes(UNDECODED)) return;
  const cause = `${quote(text)} holds bytes of another encoding; name the file's code page`;
  const others = "for Western Europe, or windows-1250, windows-1251, shift_jis, gbk, big5 or euc-kr";
  throw new InputError(`${cause}: ${settleWith("encoding", "windows-1252")} ${others}`, place);
}

export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 8);
  if (/^(?:(?!00)..00){4}$/.test(start)) return "utf16le";
  if (/^(?:00(?!00)..){4}$/.test(start)) return "utf16be";
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}
