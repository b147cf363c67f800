import { concatMap, defer, map, type OperatorFunction } from "rxjs";
import type { Definition } from "../engine/definition.js";
import { Engine } from "../engine/engine.js";
import type { MonitorEvent } from "../engine/events.js";
import { setUpMarket } from "../engine/market-setup.js";
import { runFit } from "../engine/refit.js";
import type { Bar } from "../market/bars/bar.js";
import { BarBuilder, type Harvest, type TickRules } from "../market/bars/bar-builder.js";
import type { FeedMessage } from "../market/feed.js";
import { advance, type GarchParameters, type GarchState } from "../models/volatility/garch.js";
import type { Parcel } from "./parcel.js";
import type { Fitter } from "./ports.js";
import { Stepper } from "./stepper.js";

/** Turns each return into the conditional mean and variance of the next, and its own standardised residual. */
export function garchFilter(
  parameters: GarchParameters,
  start: GarchState,
): OperatorFunction<number, GarchState & { residual: number }> {
  return (returns$) =>
    defer(() => {
      const state = { ...start };
      return returns$.pipe(
        map((value) => {
          if (!Number.isFinite(value)) throw new RangeError(`A return must be a finite number, not ${value}`);
          const residual = advance(parameters, state, value);
          return { ...state, residual };
        }),
      );
    });
}

/** Closes bars by event time alone, as in a replay: a bar waits for a later tick, or for its source to end. */
export function toBars(
  definition: Definition,
  rules: TickRules,
  sources: readonly string[],
): OperatorFunction<Parcel<FeedMessage>, Parcel<Harvest>> {
  return (messages$) =>
    defer(() => {
      const builder = new BarBuilder({ ...rules, ...setUpMarket(definition) }, sources);
      return messages$.pipe(
        map(({ value, release }) => ({ value: builder.accept(value, Number.POSITIVE_INFINITY), release })),
      );
    });
}

/** Runs bars through an engine of its own, and releases each parcel once its events are out. */
export function toEvents(
  definition: Definition,
  fit: Fitter = async (request) => runFit(request),
): OperatorFunction<Parcel<{ readonly bars: readonly Bar[] }>, MonitorEvent> {
  return (parcels$) =>
    defer(() => {
      const stepper = new Stepper(new Engine(definition), fit);
      return parcels$.pipe(
        concatMap(async function* ({ value, release }) {
          for (const bar of value.bars)
            yield* (await stepper.step({ input: { kind: "bar", bar, isHistory: false }, atMs: bar.endMs })).events;
          release();
        }),
      );
    });
}
