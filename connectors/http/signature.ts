import { z } from "zod";
import { signer } from "../../src/config/server.js";
import { Failure } from "./failure.js";
import type { Call } from "./questions.js";

const comment = z.string().trim().max(2000);
const by = signer.optional().describe("Required with no tokens set; otherwise the token's name is used");

export const signed = z.strictObject({ by, comment: comment.default("") });
export const signedWithReason = z.strictObject({ by, comment: comment.min(1, "must not be empty") });

type Signed = z.output<typeof signed>;

export function signatureOf({ caller, body }: Call<unknown, unknown, Signed>): Required<Signed> {
  const name = caller.name ?? body.by;
  if (name === undefined)
    throw new Failure("invalid", "No tokens are set, so give your name in by", [
      { field: "by", message: "is required" },
    ]);
  return { by: name, comment: body.comment };
}
