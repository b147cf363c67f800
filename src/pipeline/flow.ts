// Operators on acknowledged values, from which the pipeline's stages are made. Each is synchronous for as long as the
// function that it is given is, so the library's operators are too.
//
// Behind `oneAtATime` a stage has one value at a time, so `mergeMap` keeps the order. `concatMap` would queue a value
// that comes during a release, and take a frame of the stack for each in a run of them.
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  defer,
  from,
  ignoreElements,
  lastValueFrom,
  map,
  merge,
  mergeMap,
  type Observable,
  type OperatorFunction,
  of,
  Subject,
  tap,
} from "rxjs";
import { type Acknowledged, pulled } from "./acknowledged.js";

export type Stage<In, Out> = OperatorFunction<Acknowledged<In>, Acknowledged<Out>>;

/** A value's sender is released with its result. */
export function mapEach<In, Out>(project: (value: In) => Out | Promise<Out>): Stage<In, Out> {
  return mergeMap(({ value, release }) => {
    const result = project(value);
    const result$ = result instanceof Promise ? from(result) : of(result);
    return result$.pipe(map((projected) => ({ value: projected, release })));
  });
}

/**
 * Turns each value into several, and releases it with the last of them. The next is asked for only when the one before
 * has been released, so a generator sees the effect of all that it has yielded.
 */
export function expandEach<In, Out>(expand: (value: In) => Iterable<Out>): Stage<In, Out> {
  return mergeMap(({ value, release }) => pulled(expand(value)).pipe(tap({ complete: release })));
}

/**
 * Lets a value in only when the one before it has been released, however many senders there are.
 * @param mustWait Whether a value's sender should go on waiting all the same. It is asked again after every value.
 */
export function oneAtATime<T>(mustWait: (value: T) => boolean = () => false): Stage<T, T> {
  return (values$) =>
    defer(() => {
      const turns$ = new Subject<Acknowledged<T>>();
      const queue: Acknowledged<T>[] = [];
      const held = new Set<Acknowledged<T>>();
      let [isBusy, isPassing, hasEnded] = [false, false, false];
      const finish = (sent: Acknowledged<T>): void => {
        held.add(sent);
        for (const waiting of held) if (!mustWait(waiting.value) && held.delete(waiting)) waiting.release();
        isBusy = false;
        passOn();
      };
      const passOn = (): void => {
        if (isPassing) return;
        isPassing = true;
        while (!isBusy && queue.length > 0) {
          const [sent] = queue.splice(0, 1);
          isBusy = true;
          turns$.next({ value: sent.value, release: () => finish(sent) });
        }
        isPassing = false;
        if (hasEnded && !isBusy) turns$.complete();
      };
      const queueing = tap<Acknowledged<T>>({
        next(sent): void {
          queue.push(sent);
          passOn();
        },
        complete(): void {
          hasEnded = true;
          passOn();
        },
      });
      return merge(turns$, values$.pipe(queueing, ignoreElements()));
    });
}

/** A long catch-up lets the event loop turn this often, for heartbeats, scrapes and deliveries. */
export const TURN_MS = 25;

export function shareEventLoop<T>(): Stage<T, T> {
  return (values$) =>
    defer(() => {
      let turnMs = performance.now();
      const afterTurn = async (value: T): Promise<T> => {
        await nextTurn();
        turnMs = performance.now();
        return value;
      };
      return values$.pipe(mapEach((value) => (performance.now() - turnMs < TURN_MS ? value : afterTurn(value))));
    });
}

/** The way in from a plain observable, whose sender cannot be made to wait. */
export function unacknowledged<T>(): OperatorFunction<T, Acknowledged<T>> {
  const release = (): void => undefined;
  return map((value) => ({ value, release }));
}

/** The way out to a plain observable. A value is released once the subscriber has returned from it. */
export function released<T>(): OperatorFunction<Acknowledged<T>, T> {
  return mergeMap(({ value, release }) => of(value).pipe(tap({ complete: release })));
}

/** Releases every value, and resolves at the end. */
export async function drain(values$: Observable<Acknowledged<unknown>>): Promise<void> {
  await lastValueFrom(values$.pipe(tap(({ release }) => release())), { defaultValue: undefined });
}
