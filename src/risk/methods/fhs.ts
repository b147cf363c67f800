import { multiplyTransposed } from "../../math/matrix/products.js";
import { fitJoint } from "../../models/fit-joint.js";
import { capResidual } from "../../models/joint-filter.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { filteredMethod } from "./filtered.js";
import { simulatePaths } from "./paths.js";

/** The symmetric root does not depend on the symbols' order, but costs several times what Cholesky's does. */
const MAX_SYMBOLS_FOR_SYMMETRIC_ROOT = 50;

/** Filtered historical simulation: each past residual vector η gives the scenario m + D·R^½·η at today's m, D and R. */
export const fhs = filteredMethod({
  options: ["mean", "volatility", "distribution", "correlation", "decay", "root"],
  minWindow: MIN_RETURNS,
  optionTreatments: ["full", "delta-gamma", "delta"],
  calibrate: fitJoint,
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
    for (let k = 0; k < residuals.length; k++) residuals[k] = capResidual(residuals[k]);
    const sources = model.margins.map(({ parameters }, i) => ({
      parameters,
      start: filter.margins[i],
      residuals: residuals.subarray(i * scenarios, (i + 1) * scenarios),
    }));
    return simulatePaths(sources, outlook, filtered.buffer(`moves ${outlook.key}`, memory.length));
  },
});
