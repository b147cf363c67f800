import { z } from "zod";
import { CORRELATIONS } from "../../models/correlation/fit-dcc.js";
import { DEFAULT_JOINT } from "../../models/joint/fit-joint.js";
import { BASIC_MEANS } from "../../models/mean/forms.js";
import type { VolatilitySettings } from "../../models/volatility/form.js";
import { BASIC_VOLATILITIES, VOLATILITIES, type VolatilityName } from "../../models/volatility/forms.js";
import { INNOVATIONS } from "../../models/volatility/innovations.js";
import type { Objection } from "../method.js";

export function keysOf<Key extends string>(table: Readonly<Record<Key, unknown>>): Key[] {
  return Object.keys(table) as Key[];
}

/** Of the methods that rest on a mean, a volatility and a correlation. */
export const jointChoices = z.object({
  mean: z.enum(keysOf(BASIC_MEANS)).default(DEFAULT_JOINT.mean),
  volatility: z.enum(keysOf(BASIC_VOLATILITIES)).default(DEFAULT_JOINT.volatility),
  distribution: z.enum(keysOf(INNOVATIONS)).default(DEFAULT_JOINT.distribution),
  correlation: z.enum(keysOf(CORRELATIONS)).default(DEFAULT_JOINT.correlation),
  decay: z.number().gt(0).lt(1).default(DEFAULT_JOINT.decay),
});

export function isVolatilityKey(key: string): key is keyof VolatilitySettings {
  return Object.values(VOLATILITIES).some(({ keys }) => keys.some((own) => own === key));
}

/** To a key that the chosen form does not take. */
export function volatilityObjection(
  { volatility }: { readonly volatility: VolatilityName },
  written: readonly string[],
): Objection | undefined {
  const key = written.filter(isVolatilityKey).find((own) => !VOLATILITIES[volatility].keys.includes(own));
  if (!key) return undefined;
  const takers = keysOf(VOLATILITIES).filter((name) => VOLATILITIES[name].keys.includes(key));
  return { key, message: `applies only with volatility: ${takers.sort().join(" or ")}` };
}
