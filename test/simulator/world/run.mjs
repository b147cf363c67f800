import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkGapAlerts } from "../checks/alerts.mjs";
import { checkDelivery } from "../checks/delivery.mjs";
import { Random } from "../random.mjs";
import { sleepUntil, underVirtualClock } from "./clock.mjs";
import { Host } from "./host.mjs";
import { observe } from "./observer.mjs";
import { operate } from "./operator.mjs";
import { World } from "./world.mjs";

/** Each commit is flushed, which only memory does quickly. */
const SCRATCH = existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

/**
 * Runs a scenario to its end or its first failure, and gives the world as it then is.
 * @param trace Is told of the monitor's log and alerts.
 */
export async function run(scenario, { trace = () => undefined, until = scenario.desk.bars } = {}) {
  const world = new World(scenario);
  const { timeline } = world.ledger;
  const folder = mkdtempSync(join(SCRATCH, "tailwatch-simulator-"));
  const tell = (message) => trace(`${timeline.at(Date.now()).toFixed(3).padStart(8)}  ${message}`);
  const crash = (error) => world.verdict.fail("crash", error.stack);
  world.host = new Host(world, folder, tell);
  await underVirtualClock(timeline.timeOf(0), new Random(scenario.seed, "jitter"), async (clock) => {
    try {
      world.host.start();
      for (const { at, act } of world.agenda) sleepUntil(timeline.timeOf(at)).then(act).catch(crash);
      for (const actor of [observe, operate]) actor(world).catch(crash);
      for (let bar = 0; bar < until && !world.verdict.failure; bar++)
        await clock.tickAsync(timeline.timeOf(bar + 1.01) - Date.now());
      if (until >= timeline.last) for (const check of [checkDelivery, checkGapAlerts]) check(world);
    } finally {
      await world.host.switchOff(clock);
      rmSync(folder, { recursive: true });
    }
  });
  return world;
}
