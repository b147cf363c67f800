import http from "node:http";
import https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../src/errors.js";
import { MINUTE_MS, SECOND_MS } from "../../src/market/time.js";

type HeaderValues = Readonly<Record<string, string>>;

export interface EndpointOptions {
  /** In milliseconds, for the whole exchange. */
  readonly timeout: number;
  readonly headers?: HeaderValues;
}

const LONGEST_PAUSE_MS = 15 * MINUTE_MS;
/** Shorter than the time after which common servers close an idle connection. */
const IDLE_MS = 4000;
const GONE = 410;

/** An answer other than 2xx. Its body is left out, because servers echo the address that they were asked for. */
export class StatusError extends Error {
  constructor(
    host: string,
    readonly status: number,
  ) {
    const hint = status >= 300 && status < 400 ? "; redirects are not followed, so give the final address" : "";
    super(`${host} answered ${status} ${http.STATUS_CODES[status] ?? "(unknown status)"}${hint}`);
  }
}

/** An address that takes JSON. Only its host is ever shown: the user, path and query may be secret. */
export class Endpoint {
  readonly host: string;
  private readonly transport: typeof http | typeof https;
  private readonly agent: http.Agent;
  private readonly closing = new AbortController();
  private notBeforeMs = 0;

  constructor(
    private readonly url: URL,
    private readonly options: EndpointOptions,
  ) {
    this.host = url.host;
    this.transport = url.protocol === "https:" ? https : http;
    this.agent = new this.transport.Agent({ keepAlive: true, timeout: IDLE_MS });
  }

  /** @param headersNow Asked for after any pause, so that a timestamp among them is fresh. */
  async post(body: string, headersNow?: () => HeaderValues): Promise<void> {
    const { signal } = this.closing;
    const pauseMs = this.notBeforeMs - performance.now();
    if (pauseMs > 0) await sleep(pauseMs, undefined, { signal });
    signal.throwIfAborted();
    const { statusCode = 0, headers } = await this.exchange(body, headersNow?.());
    if (statusCode >= 200 && statusCode < 300) return;
    this.pause(statusCode === GONE ? LONGEST_PAUSE_MS : retryAfterMs(headers["retry-after"]));
    throw new StatusError(this.host, statusCode);
  }

  /** Holds back the next post. */
  pause(durationMs: number): void {
    this.notBeforeMs = Math.max(this.notBeforeMs, performance.now() + Math.min(durationMs, LONGEST_PAUSE_MS));
  }

  /** A post that is waiting or under way rejects at once. */
  close(): void {
    this.closing.abort();
    this.agent.destroy();
  }

  private exchange(body: string, ownHeaders: HeaderValues | undefined): Promise<http.IncomingMessage> {
    const { timeout, headers } = this.options;
    return new Promise((resolve, reject) => {
      const request = this.transport.request(this.url, {
        method: "POST",
        agent: this.agent,
        headers: { "user-agent": "tailwatch", ...headers, "content-type": "application/json", ...ownHeaders },
      });
      const deadline = setTimeout(() => request.destroy(new Error(`no answer within ${timeout} ms`)), timeout);
      let answer: http.IncomingMessage | undefined;
      let fault = "the connection closed without an answer";
      request.on("response", (response) => {
        answer = response.resume();
      });
      request.on("error", (error) => {
        fault = messageOf(error);
      });
      // Settled only now, so that the next post finds the connection free.
      request.on("close", () => {
        clearTimeout(deadline);
        if (answer) resolve(answer);
        else reject(new Error(`${this.host}: ${fault}`));
      });
      request.end(body);
    });
  }
}

/** The header holds seconds or a date. */
function retryAfterMs(header = ""): number {
  return /^\d+$/.test(header) ? Number(header) * SECOND_MS : Date.parse(header) - Date.now() || 0;
}
