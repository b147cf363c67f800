import { z } from "zod";
import { CORRELATIONS } from "../../models/correlation/fit-dcc.js";
import type { SizeLimit } from "../../models/dynamics/equation.js";
import {
  BEKK_FORMS,
  DEFAULT_DYNAMICS,
  type DynamicsSpecification,
  isBekk,
  MAX_ORDER,
  withinLimits,
} from "../../models/dynamics/specification.js";
import { MEANS } from "../../models/mean/forms.js";
import { VOLATILITIES } from "../../models/volatility/forms.js";
import type { Objection } from "../method.js";
import { isVolatilityKey, jointChoices, keysOf, volatilityObjection } from "./joint-choices.js";

function forOneSeries<Name extends string>(
  forms: Readonly<Record<Name, { readonly crossSymbol?: SizeLimit }>>,
): Name[] {
  return keysOf(forms).filter((name) => !forms[name].crossSymbol);
}

/** The dynamics that make sense for one series. */
export const seriesChoices = z.object({
  mean: z.enum(forOneSeries(MEANS)).default(DEFAULT_DYNAMICS.mean),
  volatility: z.enum(forOneSeries(VOLATILITIES)).default(DEFAULT_DYNAMICS.volatility),
  p: z.int().min(1).max(MAX_ORDER).default(DEFAULT_DYNAMICS.p),
  q: z.int().min(0).max(MAX_ORDER).default(DEFAULT_DYNAMICS.q),
  decay: jointChoices.shape.decay,
});

/** Every mean, volatility and correlation of the joint filter. */
export const dynamicsChoices = jointChoices.extend({
  ...seriesChoices.shape,
  mean: z.enum(keysOf(MEANS)).default(DEFAULT_DYNAMICS.mean),
  volatility: z.enum(keysOf(VOLATILITIES)).default(DEFAULT_DYNAMICS.volatility),
  correlation: z.enum([...keysOf(CORRELATIONS), ...BEKK_FORMS]).default(DEFAULT_DYNAMICS.correlation),
});

export function dynamicsObjection(
  methodSettings: DynamicsSpecification,
  written: readonly string[],
): Objection | undefined {
  const { correlation: form, distribution } = methodSettings;
  if (!isBekk(form)) return volatilityObjection(methodSettings, written);
  const key = written.find((given) => given === "volatility" || isVolatilityKey(given));
  if (key) return { key, message: `does not apply with correlation: ${form}, which models the variances too` };
  return distribution === "skew-t"
    ? { key: "distribution", message: `correlation: ${form} has no skewed likelihood: use normal or t` }
    : undefined;
}

export function tooHeavy(methodSettings: DynamicsSpecification, symbols: number): string | undefined {
  return withinLimits(methodSettings, symbols).objections.join("; ") || undefined;
}
