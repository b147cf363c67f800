import { defer, finalize, merge, type Observable, Subject } from "rxjs";
import { Refusal } from "../../errors.js";
import type { Acknowledged } from "../acknowledged.js";
import type { Submission } from "../stepper.js";

/** Work that takes its turn among the ticks. Its inputs are asked for when that comes, each after the one before. */
export interface Request {
  readonly kind: "request";
  inputs(): Iterable<Submission>;
}

const MAX_WAITING_REQUESTS = 1000;

/** Lets callers send work into a pipeline, and answers each once what it changed is stored. */
export class Requests {
  isOpen = false;
  private readonly requests$ = new Subject<Acknowledged<Request>>();
  private readonly unanswered = new Set<(error: Error) => void>();

  /** Takes requests for as long as the other arrivals last. */
  alongside<T>(others$: Observable<Acknowledged<T>>): Observable<Acknowledged<T | Request>> {
    return defer(() => {
      this.isOpen = true;
      return merge(this.requests$, others$.pipe(finalize(() => this.requests$.complete())));
    });
  }

  /** For when the pipeline has ended. */
  close(): void {
    this.isOpen = false;
    for (const reject of this.unanswered) reject(new Refusal("unavailable", "The monitor has stopped"));
  }

  /** For work that changes nothing, so that whatever it throws is its caller's concern and not the pipeline's. */
  query<T>(read: () => T): Promise<T> {
    return this.enqueue((settle) => {
      settle((async () => read())());
      return [];
    });
  }

  /** A Refusal goes to the caller. Any other error may have left a change half made, and ends the pipeline. */
  send<T>(work: () => Iterable<Submission, T>): Promise<T> {
    return this.enqueue(function* (settle) {
      try {
        settle(Promise.resolve(yield* work()));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        settle(Promise.reject(error));
      }
    });
  }

  /** @param inputs Tells `settle` the answer, which the caller gets when the request is released. */
  private enqueue<T>(inputs: (settle: (answer: Promise<T>) => void) => Iterable<Submission>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!this.isOpen) return reject(new Refusal("unavailable", "The monitor is not running yet"));
      if (this.unanswered.size >= MAX_WAITING_REQUESTS)
        return reject(new Refusal("unavailable", "The monitor is busy"));
      this.unanswered.add(reject);
      let answer: Promise<T> | undefined;
      const settle = (given: Promise<T>): void => {
        answer = given;
        // Until the release, a rejection would count as unhandled.
        given.catch(() => undefined);
      };
      const release = (): void => {
        this.unanswered.delete(reject);
        answer?.then(resolve, reject);
      };
      this.requests$.next({ value: { kind: "request", inputs: () => inputs(settle) }, release });
    });
  }
}
