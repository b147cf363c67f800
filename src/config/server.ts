import { z } from "zod";
import { listOf, name, shortWait, text, textAs } from "../config-values.js";
import { DEFAULT_MAX_MESSAGE_BYTES } from "../market/ticks.js";

export const ROLES = ["read", "trade", "approve"] as const;
export type Role = (typeof ROLES)[number];

const MIN_TOKEN_LENGTH = 24;
/** The audit trail's own actors. */
const RESERVED_NAMES = ["tailwatch", "config"];

/** Who signs a command. An invisible character would let one name pass for two. */
export const signer = z
  .string()
  .trim()
  .min(1, "must not be empty")
  .max(128)
  .refine((given) => !/[\p{Cc}\p{Cf}]/u.test(given), "must not hold control or invisible characters")
  .refine((given) => !RESERVED_NAMES.includes(given.toLowerCase()), "is a name that Tailwatch keeps for itself");

const token = z.strictObject({
  name: signer,
  /** Its characters are those that a WebSocket subprotocol can carry. */
  token: z
    .string()
    .min(MIN_TOKEN_LENGTH)
    .max(512)
    .regex(/^[\w.~+-]*$/, "may hold only letters, digits and . _ ~ + -; make one with: openssl rand -hex 32"),
  roles: listOf(z.enum(ROLES)),
  /** It sees and changes only these books, and those below them. */
  portfolios: z.array(name).min(1).optional(),
});

const hostName = z
  .string()
  .toLowerCase()
  .regex(/^[\w.-]+$/, "expected a host name alone, such as risk.example.com");

const origin = textAs((given) => {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  return url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` ? url.origin : undefined;
}, "an origin without a path, such as https://risk.example.com");

export function isLoopback(host: string): boolean {
  return /^(localhost|::1|127(\.\d{1,3}){3})$/i.test(host);
}

export const server = z
  .strictObject({
    host: text.default("127.0.0.1"),
    /** 0 takes any free port. */
    port: z.int().min(0).max(65_535).default(9464),
    tokens: z.array(token).max(1000).default([]),
    allowedHosts: z.array(hostName).default([]),
    allowedOrigins: z.array(origin).default([]),
    /** Paths of PEM files. */
    tls: z.strictObject({ cert: text, key: text }).optional(),
    maxBodyBytes: z
      .int()
      .min(1024)
      .max(64 << 20)
      .default(DEFAULT_MAX_MESSAGE_BYTES),
    /** Both rates are for one client on one route. */
    maxRequestsPerSecond: z.int().min(1).default(2000),
    maxComputationsPerSecond: z.int().min(1).default(20),
    maxConnections: z.int().min(4).default(1024),
    requestTimeout: shortWait.prefault("30s"),
    heartbeat: shortWait.prefault("5s"),
    /** How many of each book's largest positions get a series of each sensitivity. */
    positionMetrics: z.int().min(0).max(100).optional(),
  })
  .superRefine(({ host, tokens }, context) => {
    const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
    if (!isLoopback(host) && tokens.length === 0)
      refuse(["host"], "can be reached from other machines, so it needs server.tokens; or use 127.0.0.1");
    for (const [i, { token: secret }] of tokens.entries()) {
      if (tokens.findIndex((other) => other.token === secret) < i)
        refuse(["tokens", i, "token"], "is the same as an earlier one; give each name its own");
    }
  });

export type ServerConfig = z.output<typeof server>;
export type TokenConfig = z.output<typeof token>;
