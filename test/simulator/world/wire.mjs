/** What one source has to send, and when it cannot. Features add messages, and faults bend them. */
export class Wire {
  /** Each is `{ partition, timeMs, sentMs, body }`. A body that depends on the whole ledger is a function. */
  messages = [];
  /** Stretches, as `{ fromMs, toMs }`, in which it is down, and in which it is read too slowly to keep up. */
  outages = [];
  backlogs = [];

  /** The latest stretch in which it kept bringing messages, and all of them later than `maxLag`. */
  lateRun = undefined;
  #newestMs = 0;

  constructor(source) {
    Object.assign(this, source);
  }

  send(message) {
    const sent = { sentMs: message.timeMs, ...message };
    this.messages.push(sent);
    return sent;
  }

  between({ fromMs, toMs }) {
    return this.messages.filter(({ timeMs }) => timeMs >= fromMs && timeMs < toMs);
  }

  drop(messages) {
    const dropped = new Set(messages);
    this.messages = this.messages.filter((message) => !dropped.has(message));
  }

  /** @param pauseMs A longer one between two messages ends a run. */
  noteDelivery(timeMs, isLate, pauseMs) {
    // What is older than something that has come already, or comes from a backlog, says nothing of the source.
    if (timeMs < this.#newestMs || covering(this.backlogs, Date.now())) {
      this.lateRun = undefined;
      return;
    }
    this.#newestMs = timeMs;
    const nowMs = Date.now();
    const fromMs = nowMs - this.lateRun?.toMs <= pauseMs ? this.lateRun.fromMs : nowMs;
    this.lateRun = isLate ? { fromMs, toMs: nowMs } : undefined;
  }

  /** For each partition, its messages in the order in which they are sent. */
  logs() {
    const inOrder = this.messages.toSorted((a, b) => a.sentMs - b.sentMs || a.timeMs - b.timeMs);
    return Array.from({ length: this.partitions }, (_, i) => inOrder.filter(({ partition }) => partition === i));
  }
}

export const bodyOf = ({ body }) => (typeof body === "function" ? body() : body);
export const covering = (stretches, timeMs) => stretches.find(({ fromMs, toMs }) => fromMs <= timeMs && timeMs < toMs);
