import { formatTime } from "../../market/time.js";
import type { Log } from "../ports.js";

const LOG_EVERY_MS = 5000;

/** Says how far start-up has come, to whoever asks and now and then in the log. */
export class StartUp {
  private describe: (() => string) | undefined = () => "Opening the store";
  private loggedMs = performance.now();

  constructor(private readonly log: Log) {}

  /** Undefined once it is over. */
  get progress(): string | undefined {
    return this.describe?.();
  }

  begin(stage: string): void {
    this.describe = () => stage;
    this.log.info(stage);
  }

  noteEntry(done: number, all: number): void {
    this.advance(() => `Replaying the journal: ${done} of ${all} entries`);
  }

  noteHistory(throughMs: number): void {
    this.advance(() => `Reading the history: as far as ${formatTime(throughMs)}`);
  }

  end(): void {
    this.describe = undefined;
  }

  private advance(describe: () => string): void {
    this.describe = describe;
    if (performance.now() - this.loggedMs < LOG_EVERY_MS) return;
    this.loggedMs = performance.now();
    this.log.info(describe());
  }
}
