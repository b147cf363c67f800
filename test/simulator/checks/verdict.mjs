/** What a run found, and how much it looked at, so that a pass over nothing can be told from a pass. */
export class Verdict {
  /** The first failure, as `{ check, at, message }`. */
  failure = undefined;
  counts = {};

  constructor(timeline) {
    this.timeline = timeline;
  }

  count(what, times = 1) {
    this.counts[what] = (this.counts[what] ?? 0) + times;
  }

  fail(check, message, at = Number(this.timeline.at(Date.now()).toFixed(3))) {
    this.failure ??= { check, at, message };
  }
}
