import { defer, finalize, merge, type Observable } from "rxjs";
import type { Bar } from "../../market/bars/bar.js";
import { startingAfter } from "../../market/bars/bar-builder.js";
import type { Acknowledged } from "../acknowledged.js";
import { Sources, traitsOf } from "../feeds/sources.js";
import { expandEach, oneAtATime } from "../flow.js";
import type { Source } from "../ports.js";
import { pulses, ticksFrom } from "./arrivals.js";
import { closeBars, Intake, type IntakeOptions } from "./intake.js";

export interface BarReading extends Omit<IntakeOptions, "sources"> {
  /** Ticks for a bar that ends by this time are late. */
  readonly afterMs?: number;
  readonly signal?: AbortSignal;
}

/** The pipeline's first stages alone, for whoever needs the bars of some sources and no monitor. */
export function barsOf(sources: readonly Source[], reading: BarReading): Observable<Acknowledged<Bar>> {
  const { afterMs = Number.NEGATIVE_INFINITY, signal, isLive } = reading;
  return defer(() => {
    const intake = new Intake(
      { ...reading, sources: new Sources(traitsOf(sources)) },
      { builder: startingAfter(afterMs) },
    );
    const ended = new AbortController();
    const ticks$ = merge(...sources.map((source) => ticksFrom(source, signal))).pipe(finalize(() => ended.abort()));
    return merge(ticks$, ...(isLive ? [pulses(ended.signal)] : [])).pipe(
      oneAtATime((arrival) => intake.isTooFarAhead(arrival)),
      closeBars(intake),
      expandEach(({ closed }) => closed.bars),
    );
  });
}

/** The bars of a history. One that ends after `untilMs` is still running, and is left to the live ticks. */
export function pastBarsOf(
  history: Source,
  untilMs: number,
  reading: Omit<BarReading, "isLive">,
): Observable<Acknowledged<Bar>> {
  return barsOf([history], { ...reading, isLive: false }).pipe(
    expandEach((bar) => (bar.endMs <= untilMs ? [bar] : [])),
  );
}
