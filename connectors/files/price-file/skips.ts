export interface Skipped {
  readonly reason: string;
  /** In a wide file, each missing price counts as a row. */
  readonly rows: number;
  readonly firstLine: number;
}

/** What one pass over a file left out. */
export class Skips {
  private readonly byReason = new Map<string, { reason: string; rows: number; firstLine: number }>();
  /** Rows of a tick file that were rejected, and why the first of them was. */
  faults = 0;
  /** Quotes that would have been left out, had their other side not been carried on. */
  carriedSides = 0;
  firstFault: { cause: string; line: number } | undefined;

  add(reason: string, line: number): void {
    const skipped = this.byReason.get(reason);
    if (skipped) skipped.rows++;
    else this.byReason.set(reason, { reason, rows: 1, firstLine: line });
  }

  addFault(reason: string, cause: string, line: number): void {
    this.add(reason, line);
    this.faults++;
    this.firstFault ??= { cause, line };
  }

  list(): Skipped[] {
    return [...this.byReason.values()].sort((a, b) => a.firstLine - b.firstLine);
  }
}
