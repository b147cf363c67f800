import { setImmediate as nextTurn } from "node:timers/promises";
import { concatMap, lastValueFrom } from "rxjs";
import type { Definition } from "../../definition/definition.js";
import { setUpMarket } from "../../definition/market-setup.js";
import { Engine } from "../../engine/engine.js";
import type { Bar } from "../../market/bars/bar.js";
import { BarBuilder, startingAfter, type TickRules } from "../../market/bars/bar-builder.js";
import type { Rejection } from "../../market/ticks.js";
import type { IntakeState } from "../input/intake.js";
import type { Fitter, Recovery, Source } from "../ports.js";
import { type Step, Stepper } from "../stepper.js";

export interface Beginning {
  readonly stepper: Stepper;
  readonly intake: IntakeState;
}

export interface History {
  readonly source: Source;
  /** A bar that ends later is still running, and is left to the live ticks. */
  readonly untilMs: number;
  onRejections?(rejections: readonly Rejection[]): void;
}

/** A new engine, with its models warmed on the history. Those bars give no events and are not journalled. */
export async function warmUp(
  definition: Definition,
  rules: TickRules,
  fit: Fitter,
  history: History | undefined,
  signal: AbortSignal,
): Promise<Beginning> {
  const stepper = new Stepper(new Engine(definition), fit);
  const step = (bar: Bar): Promise<Step> =>
    stepper.step({ input: { kind: "bar", bar, isHistory: true }, atMs: bar.endMs });
  if (history) await readHistory(definition, rules, history, step, signal);
  return { stepper, intake: { builder: startingAfter(stepper.lastBarMs) } };
}

export async function readHistory(
  definition: Definition,
  rules: TickRules,
  { source, untilMs, onRejections }: History,
  take: (bar: Bar) => unknown,
  signal?: AbortSignal,
): Promise<void> {
  const builder = new BarBuilder({ ...rules, ...setUpMarket(definition) }, [source.name]);
  const taken$ = source.open(signal).pipe(
    concatMap(async ({ value, release }) => {
      const { bars, rejections } = builder.accept(value, Number.POSITIVE_INFINITY);
      onRejections?.(rejections);
      for (const bar of bars) if (bar.endMs <= untilMs) await take(bar);
      release();
    }),
  );
  await lastValueFrom(taken$, { defaultValue: undefined });
}

const ENTRIES_PER_TURN = 20;

/**
 * The engine as it was after the last journalled input. The intake is that of the checkpoint: sources are read again
 * from there, and the bars and fills that the engine already has are then passed over.
 */
export async function recover(
  { checkpoint, entries }: Recovery,
  fit: Fitter,
  onStep?: (step: Step) => Promise<void>,
): Promise<Beginning> {
  const stepper = new Stepper(new Engine(checkpoint.engine), fit, checkpoint.lastBarMs);
  let count = 0;
  for (const entry of entries) {
    const step = await stepper.step(entry);
    await onStep?.(step);
    if (++count % ENTRIES_PER_TURN === 0) await nextTurn();
  }
  const { builder, fillPartitions } = checkpoint.intake;
  for (const partitions of [...(builder.partitions?.values() ?? []), ...(fillPartitions?.values() ?? [])]) {
    for (const partition of partitions.values()) partition.status = "down";
  }
  return { stepper, intake: checkpoint.intake };
}
