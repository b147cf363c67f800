import { z } from "zod";
import type { ModelDefinition } from "../engine/definition.js";
import { SECOND_MS } from "../market/time.js";
import { ROOTS } from "../math/matrix/roots.js";
import { CORRELATIONS } from "../models/correlation/fit-dcc.js";
import { DEFAULT_JOINT } from "../models/fit-joint.js";
import { INNOVATIONS } from "../models/volatility/innovations.js";
import { MEANS, VOLATILITIES } from "../models/volatility/specification.js";
import { OPTION_TREATMENTS } from "../risk/losses/loss-model.js";
import type { MethodOptions } from "../risk/method.js";
import { METHODS } from "../risk/methods.js";
import { keysOf, symbol } from "./values.js";

export const DEFAULT_WINDOW = 1000;
const MAX_WINDOW = 100_000;
const REFITS_PER_WINDOW = 10;
const REFIT_ALLOWANCE_MS = 30 * SECOND_MS;

export const methodOptions = z
  .strictObject({
    mean: keysOf(MEANS),
    volatility: keysOf(VOLATILITIES),
    distribution: keysOf(INNOVATIONS),
    correlation: keysOf(CORRELATIONS),
    decay: z.number().gt(0).lt(1),
    root: z.enum(ROOTS),
  })
  .partial();

const DEFAULT_OPTIONS: MethodOptions = { ...DEFAULT_JOINT, root: undefined };

const bars = z.int().min(1).max(MAX_WINDOW);

const fields = methodOptions.extend({
  method: keysOf(METHODS).default("fhs"),
  window: bars.default(DEFAULT_WINDOW),
  refitEvery: z.int().min(1).optional(),
  refitDelay: bars.optional(),
  seasonality: z.boolean().default(true),
  options: z.enum(OPTION_TREATMENTS).optional(),
  universe: z.array(symbol).min(1).optional(),
});

export type ModelConfig = z.output<typeof fields>;

export const model = fields.superRefine((config, context) => {
  const refuse = (path: string, message: string): void => context.addIssue({ code: "custom", path: [path], message });
  const method = METHODS[config.method];
  const options = optionsOf(config);
  for (const key of optionKeys(config)) {
    if (!method.options.includes(key))
      refuse(
        key,
        `does not apply to method ${config.method}, which takes ${method.options.join(", ") || "no such choices"}`,
      );
  }
  if (config.decay !== undefined && method.options.includes("volatility") && options.volatility !== "ewma")
    refuse("decay", "applies only with volatility: ewma");
  if (config.window < method.minWindow)
    refuse("window", `must be at least ${method.minWindow} for method ${config.method}`);
  if (config.refitDelay !== undefined && config.refitDelay >= config.window)
    refuse("refitDelay", "must be shorter than the window");
  if (config.options && !method.optionTreatments.includes(config.options))
    refuse("options", `method ${config.method} offers ${method.optionTreatments.join(" or ")}`);
  const reason = method.refuses?.(options);
  if (reason) refuse("method", reason);
});

export function defineModel(name: string, config: ModelConfig, barMs: number): ModelDefinition {
  const { method, window, seasonality } = config;
  return {
    name,
    method,
    options: optionsOf(config),
    window,
    refitEvery: config.refitEvery ?? Math.ceil(window / REFITS_PER_WINDOW),
    refitDelay: config.refitDelay ?? Math.min(window - 1, Math.ceil(REFIT_ALLOWANCE_MS / barMs)),
    seasonality,
    optionTreatment: config.options,
    universe: config.universe && [...new Set(config.universe)].sort(),
  };
}

function optionKeys(config: ModelConfig): (keyof MethodOptions)[] {
  return methodOptions.keyof().options.filter((key) => config[key] !== undefined);
}

function optionsOf(config: ModelConfig): MethodOptions {
  return { ...DEFAULT_OPTIONS, ...Object.fromEntries(optionKeys(config).map((key) => [key, config[key]])) };
}
