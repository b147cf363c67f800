/** What can be written again, should it come between logrotate's copy and its truncation. */
const REMEMBERED_BYTES = 16 << 20;

/** The end of a file as it was written, by position in the file. */
export class RecentBytes {
  private readonly chunks: Buffer[];
  start: number;
  end: number;

  constructor(start: number = 0, bytes: Buffer = Buffer.alloc(0)) {
    this.chunks = [bytes];
    this.start = start;
    this.end = start + bytes.length;
  }

  /** Keeps all of these, and enough before them. */
  add(bytes: Buffer): void {
    while (this.end - this.start - this.chunks[0].length > REMEMBERED_BYTES)
      this.start += this.chunks.shift()?.length ?? 0;
    this.chunks.push(bytes);
    this.end += bytes.length;
  }

  /** From `start` to `end`. */
  all(): Buffer {
    return Buffer.concat(this.chunks);
  }
}
