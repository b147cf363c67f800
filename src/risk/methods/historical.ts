import { z } from "zod";
import { meanSquare } from "../../math/moments.js";
import { calibrateJoint } from "../../models/fit-joint.js";
import { CONSTANT_UNIT_VARIANCE } from "../../models/volatility/garch.js";
import { bandChoice } from "../bands/settings.js";
import { filteredMethod } from "./filtered.js";
import { simulatePaths } from "./paths.js";

/** Historical simulation: past returns on today's positions. Its constant covariance serves only to fill gaps. */
export const historical = filteredMethod({
  choices: z.object({ bands: bandChoice }),
  minWindow: 2,
  optionTreatments: ["full", "delta-gamma", "delta"],
  quantileSource: "returns",
  calibrate: (sample) =>
    calibrateJoint(sample, (returns) => ({ ...CONSTANT_UNIT_VARIANCE, omega: meanSquare(returns) }), { a: 0, b: 0 }),
  memoryKind: () => "returns",
  forecast(filtered, outlook) {
    const { memory } = filtered.state;
    const size = filtered.symbols.length;
    const scenarios = memory.length / size;
    const bySymbol = filtered.buffer("returns", memory.length);
    const sources = filtered.symbols.map((_, i) => {
      const residuals = bySymbol.subarray(i * scenarios, (i + 1) * scenarios);
      for (let t = 0; t < scenarios; t++) residuals[t] = memory[t * size + i];
      return { parameters: CONSTANT_UNIT_VARIANCE, start: { mean: 0, variance: 1 }, residuals };
    });
    return simulatePaths(sources, outlook, filtered.buffer(`moves ${outlook.key}`, memory.length));
  },
});
