import { z } from "zod";
import {
  BEKK_FORMS,
  DEFAULT_DYNAMICS,
  type DynamicsSpecification,
  isBekk,
  MAX_ORDER,
  withinLimits,
} from "../../models/dynamics/specification.js";
import type { Objection } from "../method.js";
import { jointChoices, jointObjection } from "./joint-choices.js";

const { mean, volatility, correlation } = jointChoices.shape;

/** The dynamics that make sense for one series. */
export const seriesChoices = z.object({
  mean: z.enum([...mean.unwrap().options, "arma"]).default("zero"),
  volatility: z.enum([...volatility.unwrap().options, "egarch"]).default("gjr"),
  p: z.int().min(1).max(MAX_ORDER).default(DEFAULT_DYNAMICS.p),
  q: z.int().min(0).max(MAX_ORDER).default(DEFAULT_DYNAMICS.q),
  decay: jointChoices.shape.decay,
});

/** Every mean, volatility and correlation of the joint filter. */
export const dynamicsChoices = jointChoices.extend({
  ...seriesChoices.shape,
  mean: z.enum([...seriesChoices.shape.mean.unwrap().options, "var1"]).default(DEFAULT_DYNAMICS.mean),
  volatility: z
    .enum([...seriesChoices.shape.volatility.unwrap().options, "spillover"])
    .default(DEFAULT_DYNAMICS.volatility),
  correlation: z.enum([...correlation.unwrap().options, ...BEKK_FORMS]).default(DEFAULT_DYNAMICS.correlation),
});

export function seriesObjection(
  methodSettings: Pick<DynamicsSpecification, "volatility">,
  written: readonly string[],
): Objection | undefined {
  const order = written.find((key) => key === "p" || key === "q");
  return order && methodSettings.volatility !== "garch" && methodSettings.volatility !== "gjr"
    ? { key: order, message: "applies only with volatility: garch or gjr" }
    : jointObjection(methodSettings, written);
}

export function dynamicsObjection(
  methodSettings: DynamicsSpecification,
  written: readonly string[],
): Objection | undefined {
  const { correlation: form, distribution } = methodSettings;
  if (!isBekk(form)) return seriesObjection(methodSettings, written);
  const key = written.find((given) => ["volatility", "p", "q", "decay"].includes(given));
  if (key) return { key, message: `does not apply with correlation: ${form}, which models the variances too` };
  return distribution === "skew-t"
    ? { key: "distribution", message: `correlation: ${form} has no skewed likelihood: use normal or t` }
    : undefined;
}

export function tooHeavy(methodSettings: DynamicsSpecification, symbols: number): string | undefined {
  return withinLimits(methodSettings, symbols).objections.join("; ") || undefined;
}
