import type { Log, LossCause } from "../ports.js";

/** An outbox that stays full loses something at every commit, so the lines of a minute are gathered into one. */
const QUIET_MS = 60_000;

const WORDING: Readonly<Record<LossCause, string>> = {
  cap: "none of them an alert, because the outbox is full",
  cap_alerts: "all of them alerts, because the outbox is full and has nothing else to give up",
  disk: "none of them an alert, because the disk is nearly full",
  retention: "which outlasted the retention period",
  damage: "which were damaged in the store and may include alerts; `tailwatch journal` works them out again",
};

/** Counts and logs what an outbox has lost since the process began. */
export class Losses {
  readonly counts: Record<LossCause, number> = { cap: 0, cap_alerts: 0, disk: 0, retention: 0, damage: 0 };
  /** Has the causes and sinks that were logged within the minute, with what they have lost since. */
  private readonly untold = new Map<LossCause, Map<string, number>>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly log?: Log) {}

  note(sink: string, count: number, cause: LossCause): void {
    if (count === 0) return;
    this.counts[cause] += count;
    const ofCause = this.untold.get(cause) ?? new Map<string, number>();
    const earlier = ofCause.get(sink);
    if (earlier === undefined) this.tell(sink, count, cause);
    this.untold.set(cause, ofCause.set(sink, earlier === undefined ? 0 : earlier + count));
    this.timer ??= setTimeout(() => this.flush(), QUIET_MS).unref();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const [cause, ofCause] of this.untold)
      for (const [sink, count] of ofCause) if (count > 0) this.tell(sink, count, cause);
    this.untold.clear();
  }

  private tell(sink: string, count: number, cause: LossCause): void {
    this.log?.error(`Sink ${sink} lost ${count} events, ${WORDING[cause]}`);
  }
}
