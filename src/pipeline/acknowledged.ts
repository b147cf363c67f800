import { Observable } from "rxjs";

/**
 * A value whose producer is waiting for `release` before it sends more. RxJS has no backpressure, and this supplies it:
 * no queue in the pipeline can hold more values than the sources have partitions.
 */
export interface Acknowledged<T> {
  readonly value: T;
  readonly release: () => void;
}

/** Sends a value downstream. Resolves, and never rejects, once it has been released or the stream is stopping. */
export type Emit<T> = (value: T) => Promise<void>;

/**
 * An observable of what `produce` emits. `stopping` aborts when `signal` does or the subscriber leaves; the observable
 * completes when `produce` has returned, so completion means that its sockets and files are closed.
 */
export function acknowledged<T>(
  produce: (emit: Emit<T>, stopping: AbortSignal) => Promise<void>,
  signal?: AbortSignal,
): Observable<Acknowledged<T>> {
  return new Observable<Acknowledged<T>>((subscriber) => {
    const stop = new AbortController();
    const waiting = new Set<() => void>();
    const abort = (): void => {
      stop.abort();
      for (const release of waiting) release();
    };
    const emit: Emit<T> = (value) =>
      new Promise((resolve) => {
        if (stop.signal.aborted) return resolve();
        const release = (): void => {
          waiting.delete(release);
          resolve();
        };
        waiting.add(release);
        subscriber.next({ value, release });
      });
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    produce(emit, stop.signal).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
    return () => {
      signal?.removeEventListener("abort", abort);
      abort();
    };
  });
}

/** An observable of the values, each taken from the iterable only once the one before has been released. */
export function pulled<T>(values: Iterable<T>): Observable<Acknowledged<T>> {
  return new Observable<Acknowledged<T>>((subscriber) => {
    const iterator = values[Symbol.iterator]();
    let [isWanted, isPulling] = [false, false];
    // A release from within `next` only asks for another round of the loop, which keeps the stack flat.
    const pull = (): void => {
      isWanted = true;
      if (isPulling) return;
      isPulling = true;
      try {
        while (isWanted && !subscriber.closed) {
          isWanted = false;
          const { done, value } = iterator.next();
          if (done) subscriber.complete();
          else subscriber.next({ value, release: pull });
        }
      } catch (error) {
        subscriber.error(error);
      }
      isPulling = false;
    };
    pull();
  });
}
