import { DEFAULT_PATHS } from "../risk/scenarios/simulation.js";
import type { Definition, ModelDefinition } from "./definition.js";
import { factorsOf, heldSymbols } from "./market-setup.js";

/** How many outcomes a model's quantile is read from, and the key that sets that. Undefined for a fitted tail. */
export function scenariosOf(
  { method, methodSettings, window, universe }: ModelDefinition,
  definition: Definition,
): { key: "window" | "paths"; count: number } | undefined {
  if (["fhs", "historical", "caviar", "care"].includes(method) || methodSettings.distribution === "empirical")
    return { key: "window", count: window };
  // Every symbol's residuals are pooled, and each counts on both sides.
  if (method === "spherical")
    return { key: "window", count: 2 * window * (universe ?? factorsOf(definition, heldSymbols(definition))).length };
  const isSimulated =
    method === "parametric"
      ? methodSettings.distribution === "skew-t"
      : "paths" in methodSettings && methodSettings.aggregate !== "sum";
  return isSimulated ? { key: "paths", count: Number(methodSettings.paths ?? DEFAULT_PATHS) } : undefined;
}
