import type { Observable } from "rxjs";
import type { Definition } from "../../definition/definition.js";
import { Engine } from "../../engine/engine.js";
import type { BarInput } from "../../engine/inputs.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { Bar } from "../../market/bars/bar.js";
import type { Acknowledged } from "../acknowledged.js";
import { drain, mapEach } from "../flow.js";
import type { Fitter } from "../ports.js";
import { Stepper, stepEngine } from "../stepper.js";

type Bars = Observable<Acknowledged<Bar>>;

const asHistory = (bar: Bar): BarInput => ({ kind: "bar", bar, isHistory: true });

/** A new engine, with its models warmed on the history. Those bars give no events and are not journalled. */
export async function warmUp(definition: Definition, history$: Bars, fit: Fitter): Promise<Stepper> {
  const stepper = new Stepper(new Engine(definition), fit);
  await drain(
    history$.pipe(
      mapEach((bar) => ({ input: asHistory(bar), atMs: bar.endMs })),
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
