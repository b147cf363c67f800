import { readFile } from "node:fs/promises";
import type { OAuthBearerConfig } from "../../src/config/kafka-access.js";
import { messageOf } from "../../src/errors.js";
import { basicAuthorization, describeStatus, type JsonRequest, requestJson } from "./json-request.js";
import { loadTls } from "./tls.js";

/** Where OAuth tokens come from. No message holds a token or a secret. */
export interface Tokens {
  current(): Promise<string>;
  /** A broker has refused it. */
  discard(token: string): void;
}

interface Grant {
  readonly token: string;
  /** Both on the monotonic clock. */
  readonly renewAtMs: number;
  readonly expiresAtMs: number;
}

const TOKEN = /^[!-~]+$/;
const UNSTATED_LIFE_SECONDS = 60;
/** The errors of RFC 6749, which are all that is shown of a refusal. */
const OAUTH_ERROR = /^(invalid_(request|client|grant|scope)|unauthorized_client|unsupported_grant_type)$/;

/** @throws InputError if the token endpoint's TLS files cannot be used. */
export function tokensOf(config: OAuthBearerConfig): Tokens {
  const { tokenFile } = config;
  if (tokenFile === undefined) return new ClientCredentials(config);
  return { current: () => readToken(tokenFile), discard: () => undefined };
}

async function readToken(file: string): Promise<string> {
  // The path is not shown, in case the token itself was put there.
  const text = await readFile(file, "utf8").catch(({ code }: NodeJS.ErrnoException) =>
    Promise.reject(new Error(`\`sasl.tokenFile\` cannot be read (${code})`)),
  );
  if (!TOKEN.test(text.trim())) throw new Error("`sasl.tokenFile` must hold one token and nothing else");
  return text.trim();
}

/** One token serves every connection for half of its life, and for the rest of it if it cannot be renewed. */
class ClientCredentials implements Tokens {
  private readonly url: URL;
  private readonly request: JsonRequest;
  private grant: Grant | undefined;
  private renewal: Promise<Grant> | undefined;

  constructor({ tokenUrl = "", clientId = "", clientSecret = "", scope, audience, tls }: OAuthBearerConfig) {
    this.url = new URL(tokenUrl);
    this.request = {
      // RFC 6749, section 2.3.1, has both encoded as in a form.
      headers: { authorization: basicAuthorization(encodeURIComponent(clientId), encodeURIComponent(clientSecret)) },
      tls: loadTls(tls, "sasl.tls"),
      form: new URLSearchParams({
        grant_type: "client_credentials",
        ...(scope && { scope }),
        ...(audience && { audience }),
      }),
    };
  }

  async current(): Promise<string> {
    if (this.grant && performance.now() < this.grant.renewAtMs) return this.grant.token;
    this.renewal ??= this.ask().finally(() => {
      this.renewal = undefined;
    });
    try {
      this.grant = await this.renewal;
    } catch (error) {
      if (!this.grant || performance.now() >= this.grant.expiresAtMs) throw error;
    }
    return this.grant.token;
  }

  discard(token: string): void {
    if (this.grant?.token === token) this.grant = undefined;
  }

  private async ask(): Promise<Grant> {
    const askedMs = performance.now();
    const failure = (fault: string): Error => new Error(`the token endpoint at ${this.url.host} ${fault}`);
    const { status, body } = await requestJson(this.url, this.request).catch((error: unknown) =>
      Promise.reject(failure(`cannot be reached: ${messageOf(error)}`)),
    );
    const { access_token: token, expires_in: seconds, error } = body;
    if (status !== 200) {
      const code = typeof error === "string" && OAUTH_ERROR.test(error) ? ` (${error})` : "";
      throw failure(`answered ${describeStatus(status)}${code}${status < 500 ? "; check `sasl`" : ""}`);
    }
    if (typeof token !== "string" || !TOKEN.test(token)) throw failure("gave no access token; check `sasl.tokenUrl`");
    const lifeMs = 1000 * (Number(seconds) > 0 ? Number(seconds) : UNSTATED_LIFE_SECONDS);
    return { token, renewAtMs: askedMs + lifeMs / 2, expiresAtMs: askedMs + lifeMs };
  }
}
