import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { withProducer } from "./topics.js";

/** Writes a tick of A five times a second, around `price`, timed `lateMs` before the wall clock. Both may be changed. */
export function startLiveTicks(brokers, topic, { price, lateMs = 0 }) {
  let isRunning = true;
  const ticks = { price, lateMs };
  const done = withProducer(brokers, async (producer) => {
    for (let n = 0; isRunning; n++) {
      const tick = { symbol: "A", price: ticks.price * (1 + 0.001 * Math.sin(n)), time: Date.now() - ticks.lateMs };
      await producer.send({ topic, messages: [{ partition: 0, value: JSON.stringify(tick) }] });
      await sleep(200);
    }
  });
  const stop = () => {
    isRunning = false;
    return done;
  };
  onTestFinished(stop);
  return Object.assign(ticks, { stop });
}
