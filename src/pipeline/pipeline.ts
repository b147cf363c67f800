import type { Observable } from "rxjs";
import type { Acknowledged } from "./acknowledged.js";
import { type Committer, commit } from "./delivery/commit.js";
import { deliver } from "./delivery/deliver.js";
import type { SinkWorker } from "./delivery/sink-worker.js";
import { oneAtATime, shareEventLoop } from "./flow.js";
import type { Arrival } from "./input/arrivals.js";
import { closeBars, type Intake } from "./input/intake.js";
import { orderInputs, type Sequencer } from "./input/sequencer.js";
import { type Step, type Stepper, stepEngine } from "./stepper.js";

export interface Stages {
  readonly intake: Intake;
  readonly sequencer: Sequencer;
  readonly stepper: Stepper;
  readonly committer: Committer;
  readonly sinkWorkers: readonly SinkWorker<object>[];
  /** How long a sink that is far behind may go without headway before the engine stops waiting for it. */
  readonly sinkPatienceMs: number;
}

/**
 * From ticks to delivered events. Every value is `Acknowledged`: its sender waits until the last stage has released
 * all that came of it, so a slow stage slows the sources, and nothing piles up between two stages.
 */
export function pipeline(
  arrivals$: Observable<Acknowledged<Arrival>>,
  { intake, sequencer, stepper, committer, sinkWorkers, sinkPatienceMs }: Stages,
): Observable<Acknowledged<readonly Step[]>> {
  return arrivals$.pipe(
    // Ticks, fills, clock pulses and requests take turns. A partition that is far ahead of the rest waits for them.
    oneAtATime((arrival) => intake.isTooFarAhead(arrival)),
    // Ticks are cleaned, and close bars in event time.
    closeBars(intake),
    // Bars, the fills that are due, news of the feeds and commands become the engine's inputs, in one order.
    orderInputs(sequencer),
    // Each input gives a step: figures, outcomes, alerts and lines for the audit trail.
    stepEngine(stepper),
    // Steps are stored, and only then announced to the metrics, the API's stream and the log.
    commit(committer),
    // Each sink takes its events from the outbox.
    deliver(sinkWorkers, sinkPatienceMs),
    shareEventLoop(),
  );
}
