import type { Engine } from "../engine/engine.js";
import type { Output } from "../engine/events.js";
import type { BarInput } from "../engine/inputs.js";
import type { ModelRunner } from "../figures/model-runner.js";
import type { FitOutcome, FitRequest } from "../figures/refit.js";
import type { Fitter, JournalEntry } from "./ports.js";

export interface Step extends Output {
  readonly entry: JournalEntry;
  /** Spent waiting for fits that were due. */
  readonly waitedMs: number;
}

interface RunningFit {
  readonly outcome: Promise<FitOutcome>;
  isReady: boolean;
}

/** Gives the engine its inputs, starts the fits that it asks for, and hands each back on the bar on which it is due. */
export class Stepper {
  private readonly running = new WeakMap<FitRequest, RunningFit>();

  /** @param lastBarMs The end of the last bar that the engine has been given. */
  constructor(
    readonly engine: Engine,
    private readonly fit: Fitter,
    public lastBarMs: number = Number.NEGATIVE_INFINITY,
  ) {}

  /** Takes an entry as it stands, whether it is new or comes from the journal. */
  async step(entry: JournalEntry): Promise<Step> {
    const { input, atMs, putOff = [] } = entry;
    if (input.kind === "bar") return this.bar(input, atMs, ({ definition }) => putOff.includes(definition.name));
    return { ...outputOf(this.engine.apply(input, atMs)), entry, waitedMs: 0 };
  }

  /** A bar that is happening now, which waits for the official model but never for a challenger. */
  liveBar(input: BarInput, atMs: number): Promise<Step> {
    const { official } = this.engine.parts.models;
    return this.bar(input, atMs, (runner, { isReady }) => !isReady && runner !== official && runner.canPutOffFit);
  }

  private async bar(
    input: BarInput,
    atMs: number,
    putsOff: (runner: ModelRunner, fit: RunningFit) => boolean,
  ): Promise<Step> {
    const finish = this.engine.beginBar(input, atMs);
    this.lastBarMs = input.bar.endMs;
    const pending = this.engine.parts.models.runners.flatMap((runner) =>
      runner.progress.pending ? [{ runner, fit: this.start(runner.progress.pending) }] : [],
    );
    const outcomes = new Map<ModelRunner, FitOutcome>();
    const putOff: string[] = [];
    let waitedMs = 0;
    for (const { runner, fit } of pending.filter(({ runner }) => runner.isFitDue)) {
      if (putsOff(runner, fit)) {
        putOff.push(runner.definition.name);
        continue;
      }
      const [wasReady, startMs] = [fit.isReady, performance.now()];
      outcomes.set(runner, await fit.outcome);
      if (!wasReady) waitedMs += performance.now() - startMs;
    }
    return { ...outputOf(finish(outcomes)), entry: { input, atMs, ...(putOff.length > 0 && { putOff }) }, waitedMs };
  }

  private start(request: FitRequest): RunningFit {
    const known = this.running.get(request);
    if (known) return known;
    const fit: RunningFit = { outcome: this.fit(request), isReady: false };
    const settle = (): void => {
      fit.isReady = true;
    };
    // A thread that dies is no outcome of the fit, so it surfaces as an error on the bar that waits for it.
    fit.outcome.then(settle, settle);
    this.running.set(request, fit);
    return fit;
  }
}

function outputOf({ events, audit, notes }: Output): Output {
  return { events, audit, notes };
}
