import { Engine } from "../../engine/engine.js";
import type { Bar } from "../../market/bars/bar.js";
import { pulled } from "../acknowledged.js";
import { drain, mapEach, shareEventLoop } from "../flow.js";
import type { Fitter, IntakeState, Recovery } from "../ports.js";
import { PAUSE, type Step, Stepper, stepEngine } from "../stepper.js";

export interface Beginning {
  readonly stepper: Stepper;
  readonly intake: IntakeState;
  /** The bars since the engine's last that a history holds. */
  readonly missed?: readonly Bar[];
}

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
  await drain(
    pulled(entries).pipe(
      stepEngine(stepper),
      mapEach((step) => (step === PAUSE ? undefined : onStep?.(step))),
      shareEventLoop(),
    ),
  );
  const { builder, fillPartitions } = checkpoint.intake;
  for (const partitions of [...(builder.partitions?.values() ?? []), ...(fillPartitions?.values() ?? [])]) {
    for (const partition of partitions.values()) partition.status = "down";
  }
  return { stepper, intake: checkpoint.intake };
}
