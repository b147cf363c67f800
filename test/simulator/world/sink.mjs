import { covering } from "./wire.mjs";

/** The far end of a sink, which outlives the monitor's process. */
export class Receiver {
  /** By id, in the order in which they first came. */
  events = new Map();
  repeats = 0;
  /** The id of an event that came again with other contents. */
  changed = undefined;
  /** Stretches in which it refuses every write. */
  failures = [];
  refusals = 0;
  #breaches = new Set();

  constructor(name) {
    this.name = name;
  }

  hasAlerted(incident) {
    return this.#breaches.has(incident);
  }

  /** @param life The process that writes to it, which may die just before a write or just after. */
  sinkFor(life) {
    const write = async (events) => {
      life.reachOut();
      if (!life.isAlive) return;
      if (covering(this.failures, Date.now())) {
        this.refusals++;
        throw new Error("the receiver is down");
      }
      for (const event of events) this.#take(event);
      life.reachOut();
    };
    return { name: this.name, write, close: async () => undefined };
  }

  #take(event) {
    const known = this.events.get(event.id);
    if (known) this.repeats++;
    else this.events.set(event.id, event);
    if (known && JSON.stringify(known) !== JSON.stringify(event)) this.changed ??= event.id;
    if (event.state === "firing" && event.severity === "critical") this.#breaches.add(event.incident);
  }
}
