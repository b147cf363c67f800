import { messageOf } from "../errors.js";
import { evictResidents } from "../math/kernels/heap.js";
import type { FitInput, Fitted } from "../risk/method.js";
import { METHODS, type MethodName } from "../risk/methods.js";

export interface FitRequest extends FitInput<unknown> {
  readonly method: MethodName;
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
