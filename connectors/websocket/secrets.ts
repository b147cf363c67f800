import { unescape as decodePercents } from "node:querystring";
import type { WebSocketReadConfig, WebSocketSourceConfig } from "../../src/config/connectors.js";
import { isRecord } from "../../src/market/json-message.js";

/** Shorter parts of an address or message, such as `v2`, are no secret, and hiding them would garble the cause. */
const SHORTEST_TOKEN = 5;
const MAX_CAUSE_LENGTH = 300;

export type Endpoint = WebSocketReadConfig & Pick<WebSocketSourceConfig, "auth">;

/** Makes a cause fit to show. A server may quote anything that it was sent. */
export function withoutSecrets(cause: string, { url, headers, subscribe, auth }: Endpoint): string {
  const { username, password, pathname, search, searchParams } = new URL(url);
  const tokens = [
    ...`${pathname}${search}`.split(/[/?&=]/),
    ...searchParams.values(),
    ...textsIn([headers, subscribe]).flatMap((text) => [text, ...text.split(/[\s;,=:"]/)]),
  ].filter((token) => token.length >= SHORTEST_TOKEN && !/^subscribe$/i.test(token));
  const basic = username || password ? Buffer.from(`${username}:${password}`).toString("base64") : "";
  return [...tokens, username, password, basic, ...textsIn(auth)]
    .flatMap((secret) => (secret === "" ? [] : [secret, decodePercents(secret)]))
    .sort((a, b) => b.length - a.length)
    .reduce((text, secret) => text.replaceAll(secret, "***"), cause)
    .replace(/\p{Cc}+/gu, " ")
    .slice(0, MAX_CAUSE_LENGTH);
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return isRecord(value) ? Object.values(value).flatMap(textsIn) : [];
}
