import { setTimeout as sleep } from "node:timers/promises";
import { concatMap, finalize, lastValueFrom, map, merge, type Observable, Subject } from "rxjs";
import { Refusal } from "../errors.js";
import { type Acknowledged, acknowledged } from "./acknowledged.js";

export interface Task {
  run(): Promise<void>;
  /** Whether its sender should go on waiting after it has been run. */
  mustWait?(): boolean;
}

const MAX_WAITING_REQUESTS = 1000;
const PULSE_MS = 100;

/** Merges streams of tasks with requests that want an answer, and runs them one at a time. */
export class TaskQueue {
  isRunning = false;
  private readonly requests$ = new Subject<Acknowledged<Task>>();
  private readonly unanswered = new Set<(error: Error) => void>();
  private held: Acknowledged<Task>[] = [];

  /**
   * Resolves when the streams have ended.
   * @param commit Called after each task, before its sender hears that it is done.
   */
  async run(streams: readonly Observable<Acknowledged<Task>>[], commit?: () => void): Promise<void> {
    const streams$ = merge(...streams).pipe(finalize(() => this.requests$.complete()));
    const done$ = merge(this.requests$, streams$).pipe(
      concatMap(async (parcel) => {
        await parcel.value.run();
        commit?.();
        this.release(parcel);
      }),
    );
    this.isRunning = true;
    try {
      await lastValueFrom(done$, { defaultValue: undefined });
    } finally {
      this.isRunning = false;
      for (const reject of this.unanswered) reject(new Refusal("unavailable", "The monitor has stopped"));
    }
  }

  /** For work that changes nothing, so that whatever it throws is its caller's concern and not the queue's. */
  async query<T>(read: () => T): Promise<T> {
    const [answer] = await this.request(() => Promise.allSettled([(async () => read())()]));
    if (answer.status === "rejected") throw answer.reason;
    return answer.value;
  }

  /** A Refusal goes to the caller. Any other error may have left a change half made, and ends the queue. */
  request<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!this.isRunning) return reject(new Refusal("unavailable", "The monitor is not running yet"));
      if (this.unanswered.size >= MAX_WAITING_REQUESTS)
        return reject(new Refusal("unavailable", "The monitor is busy"));
      this.unanswered.add(reject);
      let answer = (): void => undefined;
      const run = async (): Promise<void> => {
        try {
          const result = await work();
          answer = () => resolve(result);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          answer = () => reject(error);
        }
      };
      const release = (): void => {
        this.unanswered.delete(reject);
        answer();
      };
      this.requests$.next({ value: { run }, release });
    });
  }

  private release(parcel: Acknowledged<Task>): void {
    const waiting = [...this.held, parcel];
    this.held = waiting.filter(({ value }) => value.mustWait?.());
    for (const other of waiting) if (!this.held.includes(other)) other.release();
  }
}

export function asTasks<T>(
  parcels$: Observable<Acknowledged<T>>,
  taskOf: (value: T) => Task,
): Observable<Acknowledged<Task>> {
  return parcels$.pipe(map(({ value, release }) => ({ value: taskOf(value), release })));
}

/**
 * Tells of time passing. Time spent in the queue or in a stalled process does not count, because a source that could
 * not be read meanwhile has not been quiet.
 */
export function pulses(signal: AbortSignal): Observable<Acknowledged<number>> {
  return acknowledged(async (emit, stopping) => {
    while (!stopping.aborted) {
      const startMs = performance.now();
      await sleep(PULSE_MS);
      await emit(Math.min(performance.now() - startMs, 2 * PULSE_MS));
    }
  }, signal);
}
