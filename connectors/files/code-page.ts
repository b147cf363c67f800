import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { ByteFile } from "./bytes.js";
import { roleOf } from "./table/headings.js";
import { markedEncoding, UNDECODED } from "./text.js";

/** Each by its name as an option, and by the detector's name for it. */
const CODE_PAGES = Object.entries({ shift_jis: "Shift_JIS", gbk: "GB18030", big5: "Big5", "euc-kr": "EUC-KR" });

const SAMPLE_BYTES = 1 << 16;
const LINE_FEED = 0x0a;
/** Out of 100. The detector gives 10 to any text that merely decodes. */
const LEAST_CONFIDENCE = 40;
/** An accent in a Western word may decode as one such character, but not as a word of them. */
const EASTERN_WORD = /[\p{sc=Han}\p{sc=Hangul}\u3041-\u30ff]{2,}/gu;
const KANA_WORD = /[\u3041-\u30ff]{3}/;

/** The East Asian code page that the file's start shows, if it shows one. Western code pages cannot be told apart. */
export async function eastAsianCodePage(file: ByteFile): Promise<string | undefined> {
  if (markedEncoding(file.head)) return undefined;
  const bytes = await firstWholeLines(file);
  if (isUtf8(bytes)) return undefined;
  const readings = CODE_PAGES.map(([name, detected]) => {
    const text = iconv.decode(bytes, name);
    const words = text.includes(UNDECODED) ? [] : [...new Set(text.match(EASTERN_WORD))];
    return { name, detected, words, headings: words.filter(roleOf).length };
  })
    .filter(({ words }) => words.length > 0)
    .sort((a, b) => b.headings - a.headings);
  if (readings.length === 0) return undefined;
  if (readings[0].headings > (readings[1]?.headings ?? 0)) return readings[0].name;
  // Shift-JIS alone puts its kana on bytes that no language uses for a run of letters.
  if (readings.some(({ name, words }) => name === "shift_jis" && KANA_WORD.test(words.join()))) return "shift_jis";
  const [best] = (await import("chardet")).analyse(bytes);
  return readings.find(({ detected }) => detected === best.name && best.confidence >= LEAST_CONFIDENCE)?.name;
}

async function firstWholeLines(file: ByteFile): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of file.chunks()) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length >= SAMPLE_BYTES) return bytes.subarray(0, bytes.lastIndexOf(LINE_FEED) + 1);
  }
  return bytes;
}
