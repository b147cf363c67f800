import { catchError, distinctUntilChanged, EMPTY, exhaustMap, from, map, merge, Observable, skip, timer } from "rxjs";
import type { News } from "../../src/pipeline/access.js";
import type { SetupReader } from "./setup.js";
import type { Site } from "./site.js";
import { type TailListener, tail } from "./tail.js";

const SETUP_CHECK_MS = 2000;
const AFRESH: News = { events: [], needsSnapshot: true };

/** Every shard's committed events from now on. Nothing is read while nobody subscribes. */
export function newsOf(site: Site, setups: SetupReader): Observable<News> {
  const events$ = new Observable<News>((subscriber) => {
    const stop = new AbortController();
    const positioned = new Set<number>();
    for (let partition = 0; partition < site.shards; partition++) {
      const listener: TailListener = {
        positioned(): void {
          if (positioned.add(partition).size === site.shards) subscriber.next(AFRESH);
        },
        lost: () => positioned.delete(partition),
        records: (records) =>
          subscriber.next({ events: records.map(({ value }) => JSON.parse(`${value}`)), needsSnapshot: false }),
      };
      void tail(site, { topic: site.topics.events, partition }, listener, stop.signal);
    }
    return () => stop.abort();
  });
  const changes$ = timer(0, SETUP_CHECK_MS).pipe(
    exhaustMap(() => from(setups.latest()).pipe(catchError(() => EMPTY))),
    distinctUntilChanged(),
    skip(1),
    map(() => AFRESH),
  );
  return merge(events$, changes$);
}
