import { messageOf } from "../../src/errors.js";
import type { Log } from "../../src/pipeline/ports.js";
import type { AuditChain } from "./audit-chain.js";

/** Between pages, so that the event loop is mostly free. */
const PAUSE_MS = 100;
/** Between passes over the whole trail. */
const REST_MS = 600_000;
const MAX_FAULTS_LOGGED = 20;

/** Checks the whole audit trail in the background, again and again, and says once what is wrong with it. */
export class AuditWatch {
  private readonly told = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly chain: AuditChain,
    private readonly log: Log,
  ) {}

  get isDamaged(): boolean {
    return this.told.size > 0;
  }

  start(afterMs: number = PAUSE_MS, pass: Iterator<string[]> = this.chain.faults()): void {
    this.timer = setTimeout(
      () => (this.checkPage(pass) ? this.start(PAUSE_MS, pass) : this.start(REST_MS)),
      afterMs,
    ).unref();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  note(fault: string): void {
    if (this.told.has(fault) || this.told.size >= MAX_FAULTS_LOGGED) return;
    this.told.add(fault);
    this.log.error(`The audit trail is damaged: ${fault}`);
  }

  /** Returns whether the pass goes on. */
  private checkPage(pass: Iterator<string[]>): boolean {
    try {
      const page = pass.next();
      if (!page.done) for (const fault of page.value) this.note(fault);
      return !page.done;
    } catch (error) {
      this.note(messageOf(error));
      return false;
    }
  }
}
