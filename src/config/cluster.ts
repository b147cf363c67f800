import { z } from "zod";
import { duration } from "../config-values.js";
import { SECOND_MS } from "../market/time.js";

/** The brokers are those of the sources, because offsets commit in one transaction with what was made of them. */
export const cluster = z.strictObject({
  /** Starts the name of every topic, group and transaction. */
  name: z
    .string()
    .regex(/^[\w-]{1,60}$/, "has only letters, digits, '_' and '-'")
    .default("tailwatch"),
  shards: z.int().min(1).max(256).default(4),
  /** By default the brokers' own. */
  replicationFactor: z.int().min(1).optional(),
  /** How long a silent instance keeps its work. */
  sessionTimeout: duration
    .refine((ms) => ms >= 2 * SECOND_MS && ms <= 300 * SECOND_MS, "must be from 2s to 5m")
    .prefault("10s"),
});

export type ClusterConfig = z.output<typeof cluster>;

export const CLUSTER_ROLES = ["bars", "risk", "all"] as const;
export type ClusterRole = (typeof CLUSTER_ROLES)[number];
