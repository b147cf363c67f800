import { z } from "zod";
import { Refusal } from "../../src/errors.js";
import { isRecord } from "../../src/market/json-message.js";

const STATUSES = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  "not found": 404,
  timeout: 408,
  conflict: 409,
  "too large": 413,
  "unsupported type": 415,
  "upgrade required": 426,
  "too many requests": 429,
  internal: 500,
  unavailable: 503,
} as const;

export type Reason = keyof typeof STATUSES;

export const REASONS = Object.keys(STATUSES) as Reason[];

const cause = z.object({
  index: z.int().optional().describe("Of the trade at fault, counted from 0"),
  field: z.string().optional(),
  message: z.string(),
});

export const failureBody = z.object({
  error: z.object({ reason: z.enum(REASONS), message: z.string(), causes: z.array(cause) }),
});

/** Any answer but success. Its message goes to the client. */
export class Failure extends Error {
  override readonly name = "Failure";

  constructor(
    readonly reason: Reason,
    message: string,
    readonly causes: z.output<typeof cause>[] = [],
  ) {
    super(message);
  }

  get status(): number {
    return STATUSES[this.reason];
  }

  get body(): z.output<typeof failureBody> {
    return { error: { reason: this.reason, message: this.message, causes: this.causes } };
  }
}

/** Fastify's own messages quote the URL, where a client may have put a secret, so they are not passed on. */
export function failureOf(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof Refusal) return new Failure(error.reason, error.message);
  const status = isRecord(error) && typeof error.statusCode === "number" ? error.statusCode : STATUSES.internal;
  if (status === STATUSES["too large"]) return new Failure("too large", "The body is larger than server.maxBodyBytes");
  if (status === STATUSES["unsupported type"])
    return new Failure("unsupported type", "Send the body with Content-Type: application/json");
  return status < STATUSES.internal
    ? new Failure("invalid", "The request could not be read")
    : new Failure("internal", "Tailwatch could not answer; its log says why");
}
