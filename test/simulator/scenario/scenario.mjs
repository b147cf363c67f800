import { FAULTS } from "../faults/faults.mjs";
import { FEATURES } from "../features/features.mjs";
import { Random } from "../random.mjs";
import { drawDesk } from "./desk.mjs";
import { drawLimits } from "./limits.mjs";
import { racesWith } from "./twin.mjs";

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
    Array.from({ length: random.integer(0, most) }, () => draw(random, desk))
      .filter(Boolean)
      .map((feature) => ({ kind, at: random.between(1, busyBars), ...feature })),
  );
  const faults = kinds.flatMap((kind) => {
    const fault = FAULTS[kind].draw(random, desk);
    return fault ? [{ kind, at: random.between(FIRST_FAULT, busyBars - fault.bars - (fault.by ?? 0)), ...fault }] : [];
  });
  const inOrder = (happenings) => happenings.toSorted((a, b) => a.at - b.at);
  const kept = isForTwin ? features.filter((feature) => !racesWith(feature, faults, desk)) : features;
  const scenario = { seed, desk, features: inOrder(kept), faults: inOrder(faults) };
  return JSON.parse(JSON.stringify({ ...scenario, limits: drawLimits(random, scenario) }));
}

function drawKinds(random, isForTwin) {
  const fitting = Object.keys(FAULTS).filter(
    (kind) => (FAULTS[kind].keepsEvents || !isForTwin) && !FAULTS[kind].isOfKind,
  );
  const ofKinds = Object.keys(FAULTS).filter((kind) => FAULTS[kind].isOfKind && random.chance(0.6));
  const several = (count, kinds) => {
    const weighted = kinds.flatMap((kind) => Array(FAULTS[kind].weight ?? 1).fill(kind));
    return Array.from({ length: count }, () => random.pick(weighted));
  };
  const [kills, others] = [true, undefined].map((isKill) => fitting.filter((kind) => FAULTS[kind].isKill === isKill));
  // Two damaged checkpoints in a row would be the end of a store.
  const killings = several(random.integer(isForTwin ? 1 : 0, 2), kills).map((kind, i) =>
    i > 0 && kind === "flippedBit" ? "kill" : kind,
  );
  return [...killings, ...several(random.integer(1, isForTwin ? 3 : 4), others), ...ofKinds];
}
