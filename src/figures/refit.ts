import { messageOf } from "../errors.js";
import { evictResidents } from "../math/kernels/heap.js";
import type { FitInput, Fitted } from "../risk/method.js";
import { METHODS, type MethodName } from "../risk/methods.js";

export interface FitRequest extends FitInput<unknown> {
  readonly method: MethodName;
}

/** A fit that a model has asked for, and has not yet been given. */
export interface PendingFit {
  /** The model's name, and its market unless that keeps the monitor's own hours. */
  readonly id: string;
  /** The same object for as long as it is pending. */
  readonly request: FitRequest;
  /** Whether it is to take effect on this bar. */
  readonly isDue: boolean;
  /** Whether the bar could do without it all the same, as only a challenger's fit allows. */
  readonly canBePutOff: boolean;
}

export type FitOutcome = Fitted<unknown> | { readonly failure: string };

/** A pure function of the request, so it gives the same outcome in any thread and after any restart. */
export function runFit(request: FitRequest): FitOutcome {
  try {
    return METHODS[request.method].fit(request);
  } catch (error) {
    return { failure: messageOf(error) };
  } finally {
    evictResidents();
  }
}
