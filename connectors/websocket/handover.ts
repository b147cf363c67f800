import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Codec } from "../../src/market/feed.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import type { Connection, Frames } from "./connection.js";
import type { Protocol } from "./line.js";

/** An open connection, and the reader of its frames. */
export interface Link<Batch> {
  readonly connection: Connection;
  readonly codec: Codec<Batch>;
  /** What came while it stood by, which is to be read first. */
  readonly early: readonly Frames[];
}

/** A server that accepts and then hangs up at once must still be backed off from. */
export const HEALTHY_AFTER_MS = 10_000;
/** Lets the old connection's server get past the point at which the new one's started. */
const OVERLAP_MS = 1000;
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 30_000;

/** Opens a connection's successor when its protocol asks for one, and ends the old one only once the new one stands. */
export class Handover<Batch> {
  /** Why the last attempt failed. */
  cause: string | undefined;
  /** Whether the two connections were open together, so that nothing fell between them. */
  isSeamless = false;
  private isConnecting = false;
  private readonly oldIsRead = new AbortController();
  private readonly outcome: Promise<Link<Batch> | undefined>;

  constructor(
    private readonly old: Connection,
    private readonly connect: () => Connection,
    private readonly protocol: Protocol<Batch>,
    private readonly isOldASuccessor: boolean,
  ) {
    this.outcome = this.run();
  }

  /** Whether `successor` will have to wait. */
  get isPending(): boolean {
    return this.isConnecting;
  }

  /** To be called once the old connection has been read to its end. Undefined if none was asked for, or none stands. */
  async successor(): Promise<Link<Batch> | undefined> {
    this.oldIsRead.abort();
    const link = await this.outcome;
    link?.connection.takeOver(this.old);
    return link;
  }

  private async run(): Promise<Link<Batch> | undefined> {
    const { old } = this;
    const { signal } = this.oldIsRead;
    await Promise.race([old.renewal, once(signal, "abort")]);
    if (old.acceptedMs === undefined) return undefined;
    const backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
    if (this.isOldASuccessor && performance.now() - old.acceptedMs < HEALTHY_AFTER_MS) await backoff.wait(signal);
    while (!signal.aborted) {
      const link = await this.attempt(signal);
      if (link) {
        old.leave();
        return link;
      }
      await backoff.wait(signal);
    }
    return undefined;
  }

  private async attempt(oldIsRead: AbortSignal): Promise<Link<Batch> | undefined> {
    this.isConnecting = true;
    const connection = this.connect();
    const link = (await connection.opened) ? await standBy(connection, this.protocol(connection)) : undefined;
    this.isConnecting = false;
    this.isSeamless = link !== undefined && !this.old.isClosed;
    if (link) await sleep(OVERLAP_MS, undefined, { signal: oldIsRead }).catch(() => undefined);
    if (link && !connection.isClosed) return link;
    this.cause = connection.cause;
    return undefined;
  }
}

/** Reads the frames only for the answer to the subscription, and keeps them. Undefined if the connection ends first. */
async function standBy<Batch>(connection: Connection, codec: Codec<Batch>): Promise<Link<Batch> | undefined> {
  const early: Frames[] = [];
  connection.standBy();
  for await (const frames of connection.frames()) {
    early.push(frames);
    frames((frame) => codec.decode(frame, codec.emptyBatch()));
    if (connection.acceptedMs !== undefined) return { connection, codec, early };
  }
  return undefined;
}
