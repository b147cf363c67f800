import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import type { ConnectionOptions } from "node:tls";
import { messageOf } from "../../src/errors.js";
import { isRecord } from "../../src/market/json-message.js";

export interface JsonRequest {
  readonly headers: Readonly<Record<string, string>>;
  readonly tls: ConnectionOptions | undefined;
  /** Makes it a POST. */
  readonly form?: URLSearchParams;
}

export interface JsonAnswer {
  readonly status: number;
  /** Empty if it is not JSON. Servers echo what they were sent, so it is not to be shown. */
  readonly body: Readonly<Record<string, unknown>>;
}

/** Half of the time after which a silent broker counts as lost. */
const TIMEOUT_MS = 5000;
const MAX_ANSWER_BYTES = 8 << 20;

/** Asks one of the services beside a broker. Redirects are not followed, as they would carry the credentials along. */
export async function requestJson(url: URL, { headers, tls, form }: JsonRequest): Promise<JsonAnswer> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const request = (url.protocol === "https:" ? https : http).request(url, {
      ...tls,
      method: form ? "POST" : "GET",
      agent: false,
      signal,
      headers: {
        "user-agent": "tailwatch",
        accept: "application/json",
        ...(form && { "content-type": "application/x-www-form-urlencoded" }),
        ...headers,
      },
    });
    // A fault after the answer has begun shows in the answer.
    request.on("error", () => undefined).end(form?.toString());
    const response: http.IncomingMessage = (await once(request, "response"))[0];
    return { status: response.statusCode ?? 0, body: objectIn(await textOf(response)) };
  } catch (error) {
    throw new Error(signal.aborted ? `no answer within ${TIMEOUT_MS / 1000} s` : messageOf(error));
  }
}

export function basicAuthorization(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}

export function describeStatus(status: number): string {
  const hint = status >= 300 && status < 400 ? ", and redirects are not followed" : "";
  return `${status} ${http.STATUS_CODES[status] ?? "(unknown status)"}${hint}`;
}

async function textOf(response: http.IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    length += chunk.length;
    if (length > MAX_ANSWER_BYTES) throw new Error(`an answer of more than ${MAX_ANSWER_BYTES >> 20} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function objectIn(text: string): JsonAnswer["body"] {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}
