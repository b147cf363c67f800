import { z } from "zod";
import { text } from "../config-values.js";

/** Paths of PEM files. */
export const pemFiles = z.strictObject({ ca: text, cert: text, key: text }).partial();

export const httpUrl = z
  .url({ protocol: /^https?$/, error: "expected an http:// or https:// address" })
  .refine((url) => !url.includes("#"), "must not hold a #; write it as %23");

const CREDENTIALS = ["tokenUrl", "clientId", "clientSecret"] as const;

const oauthBearer = z
  .strictObject({
    mechanism: z.literal("oauthbearer"),
    tokenUrl: httpUrl.optional(),
    clientId: text.optional(),
    clientSecret: text.optional(),
    scope: text.optional(),
    audience: text.optional(),
    /** For `tokenUrl`. */
    tls: pemFiles.optional(),
    /** Holds a token that something else renews. */
    tokenFile: text.optional(),
    /** Sent to the broker beside the token, as RFC 7628 spells them. */
    extensions: z
      .record(
        z.string().regex(/^(?!auth$)[A-Za-z]+$/, "must be letters only, and not auth"),
        z.string().regex(/^[ -~]+$/, "must be one line of ASCII text"),
      )
      .optional(),
  })
  .superRefine((given, context) => {
    const fault = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    if (given.tokenFile === undefined) {
      for (const key of CREDENTIALS) if (given[key] === undefined) fault(key, "is required, unless tokenFile is given");
      return;
    }
    for (const key of [...CREDENTIALS, "scope", "audience", "tls"] as const)
      if (given[key] !== undefined) fault(key, "cannot go with tokenFile; remove one of the two");
  });

export const sasl = z.discriminatedUnion("mechanism", [
  z.strictObject({ mechanism: z.enum(["plain", "scram-sha-256", "scram-sha-512"]), username: text, password: text }),
  oauthBearer,
]);

export type PemFiles = z.output<typeof pemFiles>;
export type OAuthBearerConfig = z.output<typeof oauthBearer>;
