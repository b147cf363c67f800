// What a worker thread does with a seed.
import { createHash } from "node:crypto";
import { checkSameEvents, settledEvents } from "./checks/delivery.mjs";
import { drawScenario } from "./scenario/scenario.mjs";
import { shrink } from "./scenario/shrink.mjs";
import { twinOf } from "./scenario/twin.mjs";
import { run } from "./world/run.mjs";

const digestOf = ({ host, verdict }) =>
  createHash("sha256")
    .update(JSON.stringify([host.announced, verdict.counts]))
    .digest("hex");

/** Gives the scenario's verdict. */
export async function judge(scenario, { trace, isRepeated } = {}) {
  const world = await run(scenario, { trace });
  const { verdict } = world;
  if (isRepeated && !verdict.failure) {
    if (digestOf(world) !== digestOf(await run(scenario)))
      verdict.fail("repeat", "a second run went differently", scenario.desk.bars);
    verdict.count("runs: the same when repeated");
  }
  const twin = !verdict.failure && twinOf(scenario);
  if (twin) {
    const unkilled = await run(twin);
    verdict.failure = unkilled.verdict.failure;
    checkSameEvents(verdict, settledEvents(world), settledEvents(unkilled));
    verdict.count("runs: compared with one without kills");
  }
  return verdict;
}

/** @param only A kind of fault. All others are left out, and a seed without it is passed over. */
export async function trySeed({ seed, only }) {
  const scenario = drawScenario(seed);
  const faults = scenario.faults.filter(({ kind }) => kind === (only ?? kind));
  if (only && faults.length === 0) return { seed, counts: {} };
  const { failure, counts } = await judge({ ...scenario, faults }, { isRepeated: seed % 50 === 1 });
  return { seed, failure, counts };
}

export function shrinkSeed({ seed, failure }) {
  const failureOf = async (scenario, at) => {
    const isMidRun = at < scenario.desk.bars - 1;
    return (isMidRun ? (await run(scenario, { until: at + 1 })).verdict : await judge(scenario)).failure;
  };
  return shrink({ scenario: drawScenario(seed), failure }, failureOf);
}
