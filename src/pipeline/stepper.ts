import { pipe } from "rxjs";
import type { Engine } from "../engine/engine.js";
import type { Output } from "../engine/events.js";
import type { BarInput } from "../engine/inputs.js";
import { Refusal } from "../errors.js";
import type { FitOutcome, FitRequest, PendingFit } from "../figures/refit.js";
import { expandEach, mapEach, type Stage } from "./flow.js";
import type { Fitter, JournalEntry } from "./ports.js";

/** An input on its way to the engine. */
export interface Submission extends JournalEntry {
  /** For a bar that is happening now, which waits for the official model's fit but never for a challenger's. */
  readonly isUrgent?: boolean;
  /** Hears of a refusal, which without it ends the pipeline. A refused input is not journalled. */
  onRefusal?(refusal: Refusal): void;
}

/** What one input gave. */
export interface Step extends Output {
  readonly entry: JournalEntry;
  readonly durationMs: number;
  /** The part of that which was spent waiting for fits. */
  readonly waitedMs: number;
}

/** Marks a point between inputs at which nothing is half done, so that a checkpoint may be taken. */
export const PAUSE = "pause";
export type Pause = typeof PAUSE;

/** Gives the engine each input, and passes on its step. Pauses pass as they are. */
export function stepEngine(stepper: Pick<Stepper, "step">): Stage<Submission | Pause, Step | Pause> {
  const stepUnlessRefused = (submission: Submission | Pause): (Step | Promise<Step> | Pause)[] => {
    if (submission === PAUSE) return [PAUSE];
    try {
      return [stepper.step(submission)];
    } catch (error) {
      if (!(error instanceof Refusal && submission.onRefusal)) throw error;
      submission.onRefusal(error);
      return [];
    }
  };
  return pipe(
    expandEach(stepUnlessRefused),
    mapEach<Step | Promise<Step> | Pause, Step | Pause>((step) => step),
  );
}

/** Yields the input, and returns the engine's refusal of it, if any. */
export function* refusable(entry: JournalEntry): Generator<Submission, Refusal | undefined> {
  const refusals: Refusal[] = [];
  yield { ...entry, onRefusal: (refusal) => refusals.push(refusal) };
  return refusals[0];
}

interface RunningFit {
  /** A promise until the fit has ended. */
  outcome: FitOutcome | Promise<FitOutcome>;
}

/** Gives the engine its inputs, starts the fits that it asks for, and hands each back on the bar on which it is due. */
export class Stepper {
  private readonly running = new WeakMap<FitRequest, RunningFit>();

  /** @param lastBarMs The end of the last bar that the engine has been given. */
  constructor(
    readonly engine: Engine,
    private readonly fit: Fitter | ((request: FitRequest) => FitOutcome),
    public lastBarMs: number = Number.NEGATIVE_INFINITY,
  ) {}

  /**
   * Takes a new input, or one from the journal. The step is a promise only if a bar has to wait for a fit.
   * @throws Refusal for a command that the engine cannot grant.
   */
  step(submission: Submission): Step | Promise<Step> {
    const { input, atMs } = submission;
    if (input.kind === "bar") return this.stepBar(input, submission);
    const startMs = performance.now();
    return stepOf(this.engine.apply(input, atMs), { input, atMs }, startMs, 0);
  }

  private stepBar(input: BarInput, { atMs, isUrgent, putOff: putOffBefore }: Submission): Step | Promise<Step> {
    const startMs = performance.now();
    const bar = this.engine.beginBar(input, atMs);
    this.lastBarMs = input.bar.endMs;
    const due = bar.fits.map((fit) => ({ ...fit, outcome: this.outcomeOf(fit) })).filter(({ isDue }) => isDue);
    const putOff = due
      .filter(({ canBePutOff, outcome, id }) =>
        isUrgent ? canBePutOff && outcome instanceof Promise : putOffBefore?.includes(id),
      )
      .map(({ id }) => id);
    const taken = due.filter(({ id }) => !putOff.includes(id));
    const entry = { input, atMs, ...(putOff.length > 0 && { putOff }) };
    const finish = (outcomes: readonly FitOutcome[], waitedMs: number): Step =>
      stepOf(bar.finish(new Map(taken.map(({ id }, i) => [id, outcomes[i]]))), entry, startMs, waitedMs);

    const outcomes = taken.map(({ outcome }) => outcome);
    if (outcomes.every(isReady)) return finish(outcomes, 0);
    const waitStartMs = performance.now();
    return Promise.all(outcomes).then((ready) => finish(ready, performance.now() - waitStartMs));
  }

  /** Starts the fit, unless it has been started. */
  private outcomeOf({ request }: PendingFit): RunningFit["outcome"] {
    const known = this.running.get(request);
    if (known) return known.outcome;
    const fit: RunningFit = { outcome: this.fit(request) };
    this.running.set(request, fit);
    const keep = (outcome: FitOutcome): void => {
      fit.outcome = outcome;
    };
    // A thread that dies is no outcome of the fit, so it surfaces as an error on the bar that waits for it.
    if (!isReady(fit.outcome)) fit.outcome .then(keep, () => undefined);
    return fit.outcome;
  }
}

function isReady(outcome: RunningFit["outcome"]): outcome is FitOutcome {
  return !(outcome instanceof Promise);
}

function stepOf(
  { events, audit, notes, rejections }: Output,
  entry: JournalEntry,
  startMs: number,
  waitedMs: number,
): Step {
  return { events, audit, notes, rejections, entry, durationMs: performance.now() - startMs, waitedMs };
}
