import { z } from "zod";
import type { DynamicsSpecification } from "../../models/dynamics/specification.js";

const BAND_METHODS = ["asymptotic", "bootstrap"] as const;

export interface BandSettings {
  readonly method: (typeof BAND_METHODS)[number];
  /** The chance that a band holds the true figure. */
  readonly confidence: number;
  /** Of the bootstrap. */
  readonly draws: number;
}

export const DEFAULT_BANDS: BandSettings = { method: "asymptotic", confidence: 0.95, draws: 100 };

/** What the bands read of a method's options. Without `bands` they are off. */
export interface BandOptions extends Partial<DynamicsSpecification> {
  readonly bands?: BandSettings;
}

const inFull = z
  .strictObject({
    method: z.enum(BAND_METHODS),
    confidence: z.number().min(0.5).max(0.999),
    draws: z.int().min(20).max(1000),
  })
  .partial()
  .refine((given) => given.draws === undefined || given.method === "bootstrap", {
    path: ["draws"],
    message: "draws applies only with method: bootstrap",
  });

/** The config key of every method that has bands. */
export const bandChoice = z
  .union([z.boolean(), z.enum([...BAND_METHODS, "off"]), inFull])
  .default(true)
  .transform((given): BandSettings | undefined => {
    if (typeof given === "boolean" || given === "off") return given === true ? DEFAULT_BANDS : undefined;
    return { ...DEFAULT_BANDS, ...(typeof given === "string" ? { method: given } : given) };
  });
