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
