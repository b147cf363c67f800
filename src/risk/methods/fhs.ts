import { z } from "zod";
import { multiplyTransposed } from "../../math/matrix/products.js";
import { ROOTS } from "../../math/matrix/roots.js";
import { clamp } from "../../math/moments.js";
import { fitDynamics } from "../../models/dynamics/fit-dynamics.js";
import { MAX_RESIDUAL } from "../../models/joint-filter.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bandChoice } from "../bands/settings.js";
import { dynamicsChoices, dynamicsObjection, tooHeavy } from "./dynamics-choices.js";
import { filteredMethod } from "./filtered.js";
import { simulatePaths } from "./paths.js";

/** The symmetric root does not depend on the symbols' order, but costs several times what Cholesky's does. */
const MAX_SYMBOLS_FOR_SYMMETRIC_ROOT = 50;
/**
 * A residual larger than this may at most double a price in one bar. A jump replayed at the volatility that it caused
 * would otherwise give a short position an ES of many times its size.
 */
const ORDINARY_RESIDUAL = 5;

/** Filtered historical simulation: each past residual vector η gives the scenario m + D·R^½·η at today's m, D and R. */
export const fhs = filteredMethod({
  choices: dynamicsChoices.extend({ bands: bandChoice, root: z.enum(ROOTS).optional() }),
  refuses: dynamicsObjection,
  refusesSize: tooHeavy,
  minWindow: MIN_RETURNS,
  optionTreatments: ["full", "delta-gamma", "delta"],
  quantileSource: "book",
  calibrate: fitDynamics,
  memoryKind: ({ margins }, { root }) =>
    root ?? (margins.length > MAX_SYMBOLS_FOR_SYMMETRIC_ROOT ? "cholesky" : "symmetric"),
  forecast(filtered, outlook) {
    const { memory, filter } = filtered.state;
    const { model } = filter;
    const size = model.margins.length;
    const scenarios = memory.length / size;
    const root = filtered.root();
    if (!root) throw new Error("Filtered historical simulation needs whitened residuals");
    const residuals = filtered.buffer("residuals", memory.length);
    multiplyTransposed(root.matrix, memory, size, residuals, root.isLower);
    const sources = model.margins.map(({ parameters }, i) => {
      const own = residuals.subarray(i * scenarios, (i + 1) * scenarios);
      const doubling = Math.LN2 / (filtered.filter.volatility(i) * Math.max(...outlook.scales[i]));
      const highest = outlook.differences[i] ? MAX_RESIDUAL : clamp(doubling, ORDINARY_RESIDUAL, MAX_RESIDUAL);
      for (let t = 0; t < scenarios; t++) own[t] = clamp(own[t], -MAX_RESIDUAL, highest);
      return { parameters, start: filter.margins[i], residuals: own };
    });
    return simulatePaths(sources, outlook, filtered.buffer(`moves ${outlook.key}`, memory.length), filter);
  },
});
