import { messageOf } from "../../src/errors.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import type { Log } from "../../src/pipeline/ports.js";
import type { Lookup } from "../kafka/record-codec.js";

const LONGEST_RETRY_MS = 3000;

/**
 * Keeps a partition where it is until a lookup has succeeded. Its job goes on reporting a backlog meanwhile: if it
 * failed instead, each new start would read and count again all that lies behind its checkpoint.
 */
export class Hold {
  isOn = false;
  private readonly ending = new AbortController();

  constructor(
    private readonly partition: string,
    private readonly log: Log,
  ) {}

  until(lookup: Lookup): void {
    this.isOn = true;
    void this.insist(lookup).then(() => {
      this.isOn = false;
    });
  }

  end(): void {
    this.ending.abort();
  }

  private async insist(lookup: Lookup): Promise<void> {
    const { signal } = this.ending;
    const backoff = new Backoff(undefined, LONGEST_RETRY_MS);
    let told: string | undefined;
    while (!signal.aborted) {
      const fault = await lookup().then(() => undefined, messageOf);
      if (fault === undefined) {
        if (told) this.log.info(`Reading ${this.partition} again`);
        return;
      }
      if (fault !== told) this.log.error(`Holding ${this.partition} back, and trying again: ${fault}`);
      told = fault;
      await backoff.wait(signal);
    }
  }
}
