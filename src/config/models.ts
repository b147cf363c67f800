import { z } from "zod";
import { symbol } from "../config-values.js";
import type { ModelDefinition } from "../definition/definition.js";
import { OPTION_TREATMENTS } from "../instruments/treatments.js";
import { SECOND_MS } from "../market/time.js";
import { keysOf } from "../risk/filtered/joint-choices.js";
import { type MethodSettings, optionTreatmentsOf } from "../risk/method.js";
import { METHODS, type MethodName } from "../risk/methods.js";
import { suggest, validate } from "./faults.js";

export const DEFAULT_WINDOW = 1000;
const MAX_WINDOW = 100_000;
const REFITS_PER_WINDOW = 10;
const REFIT_ALLOWANCE_MS = 30 * SECOND_MS;

/** Every key that some method has of its own. */
export const METHOD_KEYS = [...new Set(Object.values(METHODS).flatMap(({ choices }) => Object.keys(choices.shape)))];

const bars = z.int().min(1).max(MAX_WINDOW);

const common = z.looseObject({
  method: z.enum(keysOf(METHODS)).default("fhs"),
  window: bars.default(DEFAULT_WINDOW),
  refitEvery: z.int().min(1).optional(),
  refitDelay: bars.optional(),
  seasonality: z.boolean().default(true),
  options: z.enum(OPTION_TREATMENTS).optional(),
  universe: z.array(symbol).min(1).optional(),
});

export type ModelConfig = z.output<typeof common>;

/** The keys that all models have, and then those of its method. Both are checked, so that all faults show at once. */
export const model = common.superRefine(
  (config, context) => {
    if (!Object.hasOwn(METHODS, config.method)) return;
    const refuse = (key: PropertyKey, message: string): void =>
      context.addIssue({ code: "custom", path: [key], message });
    const method = METHODS[config.method];
    const own = Object.keys(method.choices.shape);
    const written = Object.keys(config).filter((key) => !(key in common.shape) && config[key] !== undefined);
    for (const key of written.filter((other) => !own.includes(other))) {
      if (!METHOD_KEYS.includes(key))
        refuse(key, `is not a known key; ${suggest(key, [...Object.keys(common.shape), ...own])}`);
      else if (config.method === "blend" && key in METHODS.fhs.choices.shape)
        refuse(key, "does not apply to method blend, the default of version 2: remove it, or set method: fhs");
      else refuse(key, `does not apply to method ${config.method}, which takes ${own.join(", ") || "no such choices"}`);
    }
    const { data, faults } = validate(method.choices, config);
    for (const { path, message } of faults) context.addIssue({ code: "custom", path: [...path], message });
    const objection = data && method.refuses?.(data, written);
    if (objection) refuse(objection.key, objection.message);
    if (config.window > 0 && config.window < method.minWindow)
      refuse("window", `must be at least ${method.minWindow} for method ${config.method}`);
    if (config.refitDelay !== undefined && config.refitDelay >= config.window)
      refuse("refitDelay", "must be shorter than the window");
    const treatments = data ? optionTreatmentsOf(method, data) : method.optionTreatments;
    if (config.options && !treatments.includes(config.options))
      refuse("options", `method ${config.method} offers ${treatments.join(" or ")}`);
  },
  { when: ({ value }) => typeof value === "object" && value !== null },
);

/** The key of a model that `fhs` takes and `blend` does not, for itself or for its value. */
export function blendObjection(written: Readonly<Record<string, unknown>>): string | undefined {
  const { fhs, blend } = METHODS;
  const refusedBy = (method: MethodName): PropertyKey[] =>
    validate(model, { ...written, method }).faults.map(({ path }) => path[0]);
  const [byFhs, byBlend] = [refusedBy("fhs"), refusedBy("blend")];
  return Object.keys(fhs.choices.shape).find(
    (key) => byBlend.includes(key) && !(key in blend.choices.shape && byFhs.includes(key)),
  );
}

export function defineModel(name: string, config: ModelConfig, barMs: number): ModelDefinition {
  const { method, window, seasonality } = config;
  const methodSettings: MethodSettings = METHODS[method].choices.parse(config);
  return {
    name,
    method,
    methodSettings,
    window,
    refitEvery: config.refitEvery ?? Math.ceil(window / REFITS_PER_WINDOW),
    refitDelay: config.refitDelay ?? Math.min(window - 1, Math.ceil(REFIT_ALLOWANCE_MS / barMs)),
    seasonality,
    optionTreatment: config.options,
    universe: config.universe && [...new Set(config.universe)].sort(),
  };
}
