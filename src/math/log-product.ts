const LIMIT = 1e100;

/** Σ log x as the log of a product, which takes a logarithm only before it would leave the range of a double. */
export class LogProduct {
  private product = 1;
  private logs = 0;

  /** @param factor Between 1e−200 and 1e200. */
  times(factor: number): void {
    this.product *= factor;
    if (this.product < LIMIT && this.product > 1 / LIMIT) return;
    this.logs += Math.log(this.product);
    this.product = 1;
  }

  get value(): number {
    return this.logs + Math.log(this.product);
  }
}
