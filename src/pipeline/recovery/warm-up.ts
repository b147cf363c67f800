import { concat, type Observable, takeWhile } from "rxjs";
import type { Definition } from "../../definition/definition.js";
import { Engine } from "../../engine/engine.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { Bar } from "../../market/bars/bar.js";
import { type Acknowledged, pulled } from "../acknowledged.js";
import { drain, expandEach, mapEach, shareEventLoop } from "../flow.js";
import type { Fitter } from "../ports.js";
import { Stepper, stepEngine } from "../stepper.js";
import { asHistory, HistoryTail } from "./history-tail.js";

type Bars = Observable<Acknowledged<Bar>>;

/** A new engine, with its models warmed on the history. Those bars give no events and are not journalled. */
export async function warmUp(
  definition: Definition,
  history$: Bars,
  fit: Fitter,
  signal?: AbortSignal,
): Promise<Stepper> {
  const stepper = new Stepper(new Engine(definition), fit);
  const tail = new HistoryTail(definition);
  const backtested$ = pulled(tail.end()).pipe(
    shareEventLoop(),
    takeWhile(() => !signal?.aborted),
  );
  await drain(
    concat(history$.pipe(expandEach((bar) => tail.add(bar))), backtested$).pipe(
      mapEach((input) => ({ input, atMs: input.bar.endMs })),
      stepEngine(stepper),
    ),
  );
  return stepper;
}

/**
 * An engine as of the last of the bars, with each model fitted once, on its latest window.
 * @param fewestReturns A model with too few returns for its window, but at least this many, uses all that there are.
 */
export async function engineAsOf(
  definition: Definition,
  history$: Bars,
  fewestReturns: number = Number.POSITIVE_INFINITY,
): Promise<Queries> {
  const engine = new Engine(definition);
  await drain(history$.pipe(mapEach((bar) => engine.beginBar(asHistory(bar), bar.endMs).finish())));
  engine.fitNow(fewestReturns);
  engine.apply({ kind: "start" }, engine.queries.lastBar?.endMs ?? 0);
  return engine.queries;
}
