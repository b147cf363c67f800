import { type FileHandle, mkdir, open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../../../src/pipeline/ports.js";
import { endOf, mendLastLine, repeatedBytes } from "./ending.js";
import type { Outlet } from "./pipes.js";
import { RecentBytes } from "./recent-bytes.js";
import { COMPARED_BYTES, endOfCopy } from "./rotated-copy.js";
import { fileOutlet } from "./whole-writes.js";

/** A quiet sink looks this often for a rotation, so that it lets go of the old file and restores what was cut. */
const LOOK_EVERY_MS = 1000;
/** logrotate's `create` moves aside a file that it finds in the place of its new one, so it gets time to be first. */
const CREATION_PATIENCE_MS = 100;
const NOTHING = Buffer.alloc(0);

/** A regular file that may be rotated at any moment, by a rename or by a copy and a truncation. */
export class AppendedFile implements Outlet {
  private outlet: Outlet;
  /** Undefined before the first write: until then the file may be another's. */
  private recent: RecentBytes | undefined;
  /** How much of the batch is already stored: by an earlier run, or in a rotated copy. */
  private skippedBytes = 0;
  /** Lines of earlier batches that a truncation took, and that go before any other. */
  private owed: Buffer = NOTHING;
  private turn: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly path: string,
    private file: FileHandle,
    private readonly log: Log | undefined,
  ) {
    this.outlet = fileOutlet(file, true);
  }

  static async open(path: string, log?: Log): Promise<AppendedFile> {
    return new AppendedFile(path, await openToAppend(path), log);
  }

  write(batch: Buffer): Promise<void> {
    return this.inTurn(async () => {
      if (!this.recent) {
        await mendLastLine(this.file);
        this.skippedBytes = await repeatedBytes(this.file, batch);
        this.recent = await recentOf(this.file);
        // What fails here fails the next write too, which reports it.
        this.timer = setInterval(() => this.inTurn(() => this.settle()).catch(() => undefined), LOOK_EVERY_MS).unref();
      }
      await this.settle(batch);
      this.skippedBytes = 0;
    });
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    return this.inTurn(async () => {
      await this.settle().catch(() => undefined);
      if (this.owed.length > 0)
        this.log?.error(`${this.path}: the lines that its truncation took could not be written again`);
      await this.outlet.close();
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }

  /** Follows any rotation, and writes until nothing is owed and all of the batch is stored. */
  private async settle(batch: Buffer = NOTHING): Promise<void> {
    if (!this.recent) return;
    await this.restoreTruncated(this.recent, 0);
    if (await this.isReplaced()) await this.reopen();
    while (this.owed.length > 0 || this.skippedBytes < batch.length) {
      const rest = batch.subarray(this.skippedBytes);
      const bytes = this.owed.length > 0 ? Buffer.concat([this.owed, rest]) : rest;
      await this.outlet.write(bytes);
      this.recent.add(bytes);
      if ((await this.file.stat()).nlink === 0 && (await this.isReplaced())) {
        // It was deleted meanwhile, as after being compressed, perhaps without these lines.
        await this.reopen();
        continue;
      }
      this.owed = NOTHING;
      this.skippedBytes += rest.length;
      await this.restoreTruncated(this.recent, rest.length);
    }
  }

  /**
   * If the file is shorter than it was left, arranges to write again whatever its copy lacks.
   * @param batchBytes How much of the present batch has just been written.
   */
  private async restoreTruncated(recent: RecentBytes, batchBytes: number): Promise<void> {
    const { size } = await this.file.stat();
    if (size === recent.end) return;
    const written = size < recent.end ? recent.all() : NOTHING;
    const { bytes: left } = await endOf(this.file, written.length);
    // After a truncation the file holds at most the write that came just after it. Anything else is another's doing.
    if (size > written.length || !left.equals(written.subarray(written.length - size))) {
      this.recent = await recentOf(this.file);
      return;
    }
    const copiedEnd = await endOfCopy(this.path, written, recent.start);
    if (copiedEnd === undefined)
      this.log?.warn(
        `${this.path} was truncated, and no plain copy of it lies beside it, so lines written during the copy may be lost. Rotate it by renaming, or with delaycompress`,
      );
    const batchStart = recent.end - batchBytes;
    const from = copiedEnd ?? Math.min(batchStart, recent.end - size);
    if (size > 0) await this.file.truncate(0);
    this.owed = Buffer.concat([written.subarray(from - recent.start, batchStart - recent.start), this.owed]);
    this.skippedBytes -= recent.end - Math.max(from, batchStart);
    this.recent = new RecentBytes();
  }

  private async isReplaced(): Promise<boolean> {
    const [named, held] = await Promise.all([
      stat(this.path, { bigint: true }).catch(() => undefined),
      this.file.stat({ bigint: true }),
    ]);
    return named?.ino !== held.ino || named.dev !== held.dev;
  }

  private async reopen(): Promise<void> {
    if (!(await stat(this.path).catch(() => undefined))) await sleep(CREATION_PATIENCE_MS);
    const old = this.outlet;
    this.file = await openToAppend(this.path);
    this.outlet = fileOutlet(this.file, true);
    this.recent = new RecentBytes();
    await old.close();
    await mendLastLine(this.file);
    this.recent = await recentOf(this.file);
  }
}

async function recentOf(file: FileHandle): Promise<RecentBytes> {
  const { start, bytes } = await endOf(file, COMPARED_BYTES);
  return new RecentBytes(start, bytes);
}

async function openToAppend(path: string): Promise<FileHandle> {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(path, "a+");
  // Makes a new file's name outlast a power cut, where the system lets a folder be flushed.
  const folder = await open(dirname(path)).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
  return file;
}
