import { z } from "zod";
import { meanSquare, sum } from "../../math/moments.js";
import { calibrateJoint } from "../../models/joint/fit-joint.js";
import { CONSTANT_UNIT_VARIANCE } from "../../models/volatility/garch.js";
import { bandChoice } from "../bands/settings.js";
import { filteredMethod } from "../filtered/filtered.js";
import { onePerBar } from "../scenarios/count.js";
import { simulatePaths } from "../scenarios/paths.js";
import { slotsByAge } from "../scenarios/steady-outcomes.js";

const NO_BAND = "returns that are weighted by decay have no band";

/** Historical simulation: past returns on today's positions. Its constant covariance serves only to fill gaps. */
const simulation = filteredMethod({
  choices: z.object({ bands: bandChoice, decay: z.number().gt(0).lt(1).optional() }),
  refuses: ({ decay, bands }, written) =>
    decay && bands && written.includes("bands")
      ? { key: "bands", message: `${NO_BAND}: leave out one of the two` }
      : undefined,
  minWindow: 2,
  scenarios: onePerBar,
  optionTreatments: ["full", "delta-gamma", "delta"],
  quantileSource: "returns",
  calibrate: (sample) =>
    calibrateJoint(sample, (returns) => ({ ...CONSTANT_UNIT_VARIANCE, omega: meanSquare(returns) }), { a: 0, b: 0 }),
  memoryKind: () => "returns",
  forecast(filtered, request) {
    const { memory } = filtered.state;
    const size = filtered.symbols.length;
    const scenarios = memory.length / size;
    const bySymbol = filtered.buffer("returns", memory.length);
    const { decay } = filtered.methodSettings;
    const { bar } = filtered.state.filter;
    // A path draws all of its bars by age, so the paths themselves are equally likely.
    const slots = decay && request.count > 1 ? slotsByAge(decay, scenarios, (bar - 1) % scenarios) : undefined;
    const sources = filtered.symbols.map((_, i) => {
      const residuals = bySymbol.subarray(i * scenarios, (i + 1) * scenarios);
      for (let t = 0; t < scenarios; t++) residuals[t] = memory[(slots ? slots[t] : t) * size + i];
      return { parameters: CONSTANT_UNIT_VARIANCE, start: { mean: 0, variance: 1 }, residuals };
    });
    const paths = simulatePaths(sources, request, filtered.buffer(`moves ${request.key}`, memory.length));
    return decay && !slots ? { ...paths, chances: chancesByAge(decay, scenarios, bar) } : paths;
  },
});

export const historical: typeof simulation = {
  ...simulation,
  whyNoBand: (methodSettings, use) => (methodSettings.decay ? NO_BAND : simulation.whyNoBand?.(methodSettings, use)),
};

/** For each slot of the ring. Each bar is `decay` times as likely as the one after it (Boudoukh, Richardson and Whitelaw). */
function chancesByAge(decay: number, length: number, nextBar: number): Float64Array {
  const weights = new Float64Array(length);
  for (let age = 0, weight = 1; age < length; age++, weight *= decay) weights[(nextBar - 1 - age) % length] = weight;
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}
