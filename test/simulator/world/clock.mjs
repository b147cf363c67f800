import { syncBuiltinESMExports } from "node:module";
import FakeTimers from "@sinonjs/fake-timers";

const TIMERS = ["Timeout", "Interval", "Immediate"].flatMap((kind) => [`set${kind}`, `clear${kind}`]);

/** Runs `work` with virtual time and a seeded `Math.random`, which the product uses for its waits between retries. */
export async function underVirtualClock(startMs, random, work) {
  const realRandom = Math.random;
  const clock = FakeTimers.install({
    now: startMs,
    loopLimit: 100_000,
    toFake: [...TIMERS, "Date", "performance", "hrtime"],
  });
  Math.random = () => random.uniform();
  // Named imports of node:timers/promises would otherwise keep the real timers.
  syncBuiltinESMExports();
  try {
    return await work(clock);
  } finally {
    clock.uninstall();
    Math.random = realRandom;
    syncBuiltinESMExports();
  }
}

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, Math.max(0, ms)));
export const sleepUntil = (timeMs) => sleep(timeMs - Date.now());
