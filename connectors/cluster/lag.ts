import type { Page } from "../kafka/partition-log.js";

/** How long ago a reader last had all there was. It goes on growing while the reader is stuck. */
export class Lag {
  /** How long an open transaction had kept every new record from the reader, as of its last page. */
  heldUpMs = 0;
  hasRead = false;
  private currentAsOfMs = Date.now();

  get ms(): number {
    return Math.max(0, Date.now() - this.currentAsOfMs);
  }

  /** @param fetchedMs When the page came, on the wall clock. It has been dealt with since. */
  note({ records, nextOffset, stableEnd, hasBacklog }: Page<{ readonly timestamp: string }>, fetchedMs: number): void {
    this.hasRead = true;
    const last = records.at(-1);
    // An open transaction that keeps a reader from all new records is lag too.
    if (!hasBacklog || (last && nextOffset >= stableEnd)) this.currentAsOfMs = fetchedMs;
    else if (last) this.currentAsOfMs = Number(last.timestamp);
    this.heldUpMs = nextOffset >= stableEnd ? fetchedMs - this.currentAsOfMs : 0;
  }
}
