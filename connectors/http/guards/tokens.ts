import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { ROLES, type Role, type TokenConfig } from "../../../src/config/server.js";

export interface Caller {
  /** Of the token. */
  readonly name: string | undefined;
  readonly roles: readonly Role[];
  /** Absent for one who has every book. */
  readonly portfolios?: readonly string[];
}

const PROTOCOL_PREFIX = "bearer.";
const STRANGER: Caller = { name: undefined, roles: [] };

/** Says who sent a request. With no tokens set everyone has every role; otherwise a stranger has none. */
export function identifier(tokens: readonly TokenConfig[]): (headers: IncomingHttpHeaders) => Caller {
  if (tokens.length === 0) return () => ({ name: undefined, roles: ROLES });
  const known = tokens.map(({ name, token, roles, portfolios }) => ({
    digest: digestOf(token),
    caller: { name, roles: ROLES.filter((role) => role === "read" || roles.includes(role)), portfolios },
  }));
  return (headers) => {
    const digest = digestOf(presentedToken(headers) ?? "");
    // Digests have one length and all are compared, so the time taken says nothing of any token.
    return known.filter((other) => timingSafeEqual(other.digest, digest))[0]?.caller ?? STRANGER;
  };
}

function presentedToken({
  authorization,
  "sec-websocket-protocol": protocols,
}: IncomingHttpHeaders): string | undefined {
  if (authorization !== undefined) return /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  return protocols
    ?.split(",")
    .map((protocol) => protocol.trim())
    .find((protocol) => protocol.startsWith(PROTOCOL_PREFIX))
    ?.slice(PROTOCOL_PREFIX.length);
}

function digestOf(token: string): Buffer {
  return createHash("sha256").update(token).digest();
}
