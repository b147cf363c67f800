import { Receiver } from "../world/sink.mjs";

/** The longest wait between two attempts. */
const BACKOFF_SECONDS = 30;

/** A second sink refuses every write. That disturbs nothing. */
export const failingSink = {
  keepsEvents: true,
  draw: (random, { barSeconds }) => ({ bars: random.between(1, 12), by: BACKOFF_SECONDS / barSeconds }),
  apply({ at, bars }, world) {
    const { fromMs, toMs } = world.stretch(at, bars);
    world.sinks.flaky ??= new Receiver("flaky");
    // Longer would only be more of the same attempts.
    world.sinks.flaky.failures.push({ fromMs, toMs: Math.min(toMs, fromMs + 20 * BACKOFF_SECONDS * 1000) });
    return true;
  },
};
