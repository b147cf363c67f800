import { mapEach, type Stage } from "../flow.js";
import { PAUSE, type Pause, type Step } from "../stepper.js";

/** Gathers steps, and stores them a transaction at a time: in SQLite, or in a cluster's topics. */
export interface Committer {
  add(step: Step): void;
  /** Whether so much has gathered that it should not wait for the next pause. */
  readonly isFull: boolean;
  /**
   * Stores what has gathered, announces it, and returns it.
   * @param isPause Whether a checkpoint may be taken.
   */
  commit(isPause: boolean): readonly Step[] | Promise<readonly Step[]>;
}

/** Passes on the steps that each value has got stored, which may be none. By a pause, all before it are. */
export function commit(committer: Committer): Stage<Step | Pause, readonly Step[]> {
  return mapEach((step) => {
    if (step === PAUSE) return committer.commit(true);
    committer.add(step);
    return committer.isFull ? committer.commit(false) : [];
  });
}
