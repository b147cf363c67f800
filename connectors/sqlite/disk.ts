import { randomBytes } from "node:crypto";
import { appendFileSync, rmSync, statfsSync, statSync } from "node:fs";
import { join } from "node:path";

/** Enough for the write-ahead log, for moving it into the file, and for shedding part of the outbox. */
export const RESERVE_BYTES = 16 << 20;
/** With less than this free, the store makes room within its file in place of growing. */
export const LOW_DISK_BYTES = 64 << 20;

const BLOCK_BYTES = 1 << 20;

export function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** Undefined where the file system does not say. */
export function freeBytesIn(folder: string): number | undefined {
  try {
    const { bavail, blocks, bsize } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : undefined;
  } catch {
    return undefined;
  }
}

/** A file that holds room for a start on a full disk, as SQLite must write even to delete. */
export class Reserve {
  private readonly path: string;

  constructor(private readonly folder: string) {
    this.path = join(folder, "reserve");
  }

  /** Gives the room up if the disk is full, and takes it if there is plenty. Returns whether it was given up. */
  adjust(): boolean {
    const free = freeBytesIn(this.folder) ?? LOW_DISK_BYTES;
    if (free >= 3 * RESERVE_BYTES) this.fill();
    if (free >= RESERVE_BYTES || sizeOf(this.path) === 0) return false;
    rmSync(this.path);
    return true;
  }

  /** Takes as much of it as the disk has. */
  fill(): void {
    try {
      // Random, as a file system that compresses would hold no room for zeros.
      for (let size = sizeOf(this.path); size < RESERVE_BYTES; size += BLOCK_BYTES)
        appendFileSync(this.path, randomBytes(BLOCK_BYTES));
    } catch {
      // A short reserve is no reason to stop.
    }
  }
}
