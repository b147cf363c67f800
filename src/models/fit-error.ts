export type FitFailure = "too few returns" | "no variance" | "not converged" | "implausible";

/** A fit that must not be used. */
export class FitError extends Error {
  override readonly name = "FitError";

  constructor(
    readonly reason: FitFailure,
    detail: string,
  ) {
    super(`${reason}: ${detail}`);
  }
}

/** @throws FitError unless the search that gave the estimate converged. */
export function converged<Estimate extends { readonly converged: boolean }>(estimate: Estimate): Estimate {
  if (!estimate.converged) throw new FitError("not converged", "the search stopped short of a maximum");
  return estimate;
}
