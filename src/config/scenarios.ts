import type { Definition, ModelDefinition } from "../engine/definition.js";
import { factorsOf, heldSymbols } from "../engine/market-setup.js";
import { DEFAULT_PATHS } from "../risk/methods/simulation.js";

/** How many outcomes a model's quantile is read from, and the key that sets that. Undefined for a fitted tail. */
export function scenariosOf(
  { method, options, window, universe }: ModelDefinition,
  definition: Definition,
): { key: "window" | "paths"; count: number } | undefined {
  if (["fhs", "historical", "caviar", "care"].includes(method) || options.distribution === "empirical")
    return { key: "window", count: window };
  // Every symbol's residuals are pooled, and each counts on both sides.
  if (method === "spherical")
    return { key: "window", count: 2 * window * (universe ?? factorsOf(definition, heldSymbols(definition))).length };
  const isSimulated =
    method === "parametric" ? options.distribution === "skew-t" : "paths" in options && options.aggregate !== "sum";
  return isSimulated ? { key: "paths", count: Number(options.paths ?? DEFAULT_PATHS) } : undefined;
}
