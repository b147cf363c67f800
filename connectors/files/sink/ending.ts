import type { FileHandle } from "node:fs/promises";

export const NEWLINE = 0x0a;
const MAX_TORN_BYTES = 4 << 20;

/** Removes the half of a record that a crash left. Any other unfinished line is kept, and ended. */
export async function mendLastLine(file: FileHandle): Promise<void> {
  const { bytes, start } = await endOf(file, MAX_TORN_BYTES);
  const lineStart = bytes.lastIndexOf(NEWLINE) + 1;
  if (lineStart === bytes.length) return;
  const isWholeLineRead = lineStart > 0 || start === 0;
  if (isWholeLineRead && isTorn(bytes.toString("utf8", lineStart))) await file.truncate(start + lineStart);
  else await file.write("\n");
}

/** The length of the longest run of the batch's first lines with which the file ends. */
export async function repeatedBytes(file: FileHandle, batch: Buffer): Promise<number> {
  // One byte more shows whether the longest possible match starts a line.
  const { bytes } = await endOf(file, batch.length + 1);
  for (let from = Math.max(0, bytes.length - batch.length); from < bytes.length; from++) {
    const length = bytes.length - from;
    if ((from === 0 || bytes[from - 1] === NEWLINE) && bytes.compare(batch, 0, length, from) === 0) return length;
  }
  return 0;
}

export async function endOf(file: FileHandle, maxBytes: number): Promise<{ bytes: Buffer; start: number }> {
  const { size } = await file.stat();
  const start = Math.max(0, size - maxBytes);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(size - start), 0, size - start, start);
  return { bytes: buffer.subarray(0, bytesRead), start };
}

function isTorn(line: string): boolean {
  try {
    JSON.parse(line);
    return false;
  } catch {
    // A power cut can leave zeros in place of what was not flushed.
    return line.startsWith("{") || line.startsWith("\0");
  }
}
