import { setTimeout as sleep } from "node:timers/promises";
import { map, type Observable } from "rxjs";
import type { FeedMessage } from "../../market/feed.js";
import type { TradeMessage } from "../../portfolio/trade-codec.js";
import { type Acknowledged, acknowledged } from "../acknowledged.js";
import type { Source } from "../ports.js";
import type { Request } from "./requests.js";

/** Whatever enters the pipeline. */
export type Arrival =
  | { readonly kind: "ticks"; readonly message: FeedMessage }
  | { readonly kind: "fills"; readonly message: FeedMessage<TradeMessage[]> }
  | { readonly kind: "pulse"; readonly elapsedMs: number }
  | Request;

type Arrivals = Observable<Acknowledged<Arrival>>;

const PULSE_MS = 100;

export function ticksFrom(source: Source, ...opening: Parameters<Source["open"]>): Arrivals {
  return source
    .open(...opening)
    .pipe(map(({ value, release }) => ({ value: { kind: "ticks", message: value }, release })));
}

export function fillsFrom(source: Source<TradeMessage[]>, ...opening: Parameters<Source["open"]>): Arrivals {
  return source
    .open(...opening)
    .pipe(map(({ value, release }) => ({ value: { kind: "fills", message: value }, release })));
}

/**
 * Tells of time passing. Time spent in the queue or in a stalled process does not count, because a source that could
 * not be read meanwhile has not been quiet.
 */
export function pulses(signal: AbortSignal, everyMs: number = PULSE_MS): Arrivals {
  return acknowledged<Arrival>(async (emit, stopping) => {
    while (!stopping.aborted) {
      const startMs = performance.now();
      await sleep(everyMs);
      await emit({ kind: "pulse", elapsedMs: Math.min(performance.now() - startMs, 2 * everyMs) });
    }
  }, signal);
}
