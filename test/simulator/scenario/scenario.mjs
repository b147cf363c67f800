import { FAULTS } from "../faults/faults.mjs";
import { FEATURES } from "../features/features.mjs";
import { Random } from "../random.mjs";
import { drawDesk } from "./desk.mjs";
import { drawLimits } from "./limits.mjs";

const BUSY_BARS = 28;
/** No fault reaches into the last bars, so every run must end with all `ok`. */
const CALM_BARS = 9;
const FIRST_FAULT = 3;
const BARS_FOR_DOWNTIME = 24;

/** All that a run depends on, as plain data. Times are in bars from the first start. */
export function drawScenario(seed) {
  const random = new Random(seed, "scenario");
  // A quarter of the seeds are to give the same events without their kills.
  const isForTwin = seed % 4 === 0;
  const kinds = drawKinds(random, isForTwin);
  const busyBars = BUSY_BARS + (kinds.includes("downtime") ? BARS_FOR_DOWNTIME : 0);
  const desk = drawDesk(random, busyBars + CALM_BARS, isForTwin);
  const features = Object.entries(FEATURES).flatMap(([kind, { most, draw }]) =>
    Array.from({ length: random.integer(0, most) }, () => ({
      kind,
      at: random.between(1, busyBars),
      ...draw(random, desk),
    })),
  );
  const faults = kinds.flatMap((kind) => {
    const fault = FAULTS[kind].draw(random, desk);
    return fault ? [{ kind, at: random.between(FIRST_FAULT, busyBars - fault.bars - (fault.by ?? 0)), ...fault }] : [];
  });
  const inOrder = (happenings) => happenings.toSorted((a, b) => a.at - b.at);
  const scenario = { seed, desk, features: inOrder(features), faults: inOrder(faults) };
  return JSON.parse(JSON.stringify({ ...scenario, limits: drawLimits(random, scenario) }));
}

function drawKinds(random, isForTwin) {
  const others = Object.keys(FAULTS).filter((kind) => !FAULTS[kind].isKill && (FAULTS[kind].keepsEvents || !isForTwin));
  const kills = Array.from({ length: random.integer(isForTwin ? 1 : 0, isForTwin ? 3 : 2) }, () => "kill");
  if (kills.length > 0 && random.chance(0.3)) kills[0] = "downtime";
  if (kills.length > 1 && random.chance(0.4)) kills[1] = "flippedBit";
  return [...kills, ...Array.from({ length: random.integer(1, 3) }, () => random.pick(others))];
}
