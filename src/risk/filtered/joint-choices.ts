import { z } from "zod";
import { CORRELATIONS } from "../../models/correlation/fit-dcc.js";
import { DEFAULT_JOINT } from "../../models/joint/fit-joint.js";
import { INNOVATIONS } from "../../models/volatility/innovations.js";
import { MEANS, VOLATILITIES } from "../../models/volatility/specification.js";
import type { Objection } from "../method.js";

export function keysOf<Key extends string>(table: Readonly<Record<Key, unknown>>): Key[] {
  return Object.keys(table) as Key[];
}

/** Of the methods that rest on a mean, a volatility and a correlation. */
export const jointChoices = z.object({
  mean: z.enum(keysOf(MEANS)).default(DEFAULT_JOINT.mean),
  volatility: z.enum(keysOf(VOLATILITIES)).default(DEFAULT_JOINT.volatility),
  distribution: z.enum(keysOf(INNOVATIONS)).default(DEFAULT_JOINT.distribution),
  correlation: z.enum(keysOf(CORRELATIONS)).default(DEFAULT_JOINT.correlation),
  decay: z.number().gt(0).lt(1).default(DEFAULT_JOINT.decay),
});

export function jointObjection(
  { volatility }: { readonly volatility: string },
  written: readonly string[],
): Objection | undefined {
  return written.includes("decay") && volatility !== "ewma"
    ? { key: "decay", message: "applies only with volatility: ewma" }
    : undefined;
}
