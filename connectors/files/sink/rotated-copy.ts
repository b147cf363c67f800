import { open, readdir, stat, truncate } from "node:fs/promises";
import { join, parse } from "node:path";
import { endOf, NEWLINE } from "./ending.js";

/** Several records, each with an id of its own. */
export const COMPARED_BYTES = 4096;

/**
 * Finds the copy that was made of a file before it was truncated, such as `events.jsonl.1`, `events.jsonl-20250101` or
 * `events.1.jsonl`, and returns the position after its last whole line. Half a line is cut off it.
 * @param written What the file ended with, from the position `start`.
 */
export async function endOfCopy(path: string, written: Buffer, start: number): Promise<number | undefined> {
  for (const [age, copy] of (await siblingsOf(path)).entries()) {
    const tail = await tailOf(copy);
    const length = tail && tail.start + tail.bytes.length - start;
    if (!tail || length === undefined || length < 0 || length > written.length) continue;
    const overlap = Math.min(length, tail.bytes.length);
    // An empty copy would match anything, so it counts only if it is the newest.
    if (overlap === 0 && (start > 0 || age > 0)) continue;
    if (!tail.bytes.subarray(tail.bytes.length - overlap).equals(written.subarray(length - overlap, length))) continue;
    const whole = written.subarray(0, length).lastIndexOf(NEWLINE) + 1;
    if (whole === 0 && start > 0) continue;
    if (whole < length) await truncate(copy, start + whole).catch(() => undefined);
    return start + whole;
  }
  return undefined;
}

/** Newest first. */
async function siblingsOf(path: string): Promise<string[]> {
  const { dir, base, name: stem } = parse(path);
  const isRotated = (name: string): boolean =>
    name !== base &&
    [base, stem].some((prefix) => name.startsWith(prefix) && /^[._-]\d/.test(name.slice(prefix.length)));
  const found: { path: string; changedMs: number }[] = [];
  for (const name of (await readdir(dir || ".").catch(() => [])).filter(isRotated)) {
    const stats = await stat(join(dir, name)).catch(() => undefined);
    if (stats?.isFile()) found.push({ path: join(dir, name), changedMs: stats.mtimeMs });
  }
  return found.sort((a, b) => b.changedMs - a.changedMs).map((sibling) => sibling.path);
}

async function tailOf(path: string): Promise<{ bytes: Buffer; start: number } | undefined> {
  const file = await open(path).catch(() => undefined);
  return file && endOf(file, COMPARED_BYTES).finally(() => file.close());
}
