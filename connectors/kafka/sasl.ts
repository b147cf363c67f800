import type { Mechanism, SASLOptions } from "kafkajs";
import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import { tokensOf } from "./tokens.js";

export type Sasl = SASLOptions | Mechanism;

const LENGTH_BYTES = 4;

/** kafkajs has OAUTHBEARER too, but takes the broker's refusal of a token for success. */
export function saslOf(config: KafkaConnectionConfig["sasl"]): Sasl | undefined {
  if (config?.mechanism !== "oauthbearer") return config as SASLOptions | undefined;
  const tokens = tokensOf(config);
  return {
    mechanism: config.mechanism,
    authenticationProvider: ({ saslAuthenticate }) => ({
      async authenticate() {
        const token = await tokens.current();
        const challenge = await saslAuthenticate({
          request: { encode: () => firstMessage({ auth: `Bearer ${token}`, ...config.extensions }) },
          response: { decode: (bytes) => bytes.subarray(LENGTH_BYTES), parse: (bytes) => bytes.toString() },
        });
        if (!challenge) return;
        tokens.discard(token);
        const [, status = "refused"] = /"status"\s*:\s*"([a-z_]{1,30})"/.exec(challenge) ?? [];
        throw new Error(
          `SASL OAUTHBEARER authentication failed: the broker refused the token (${status}); check \`sasl\``,
        );
      },
    }),
  };
}

/** As RFC 7628 has it, after its length. */
function firstMessage(pairs: Readonly<Record<string, string>>): Buffer {
  const text = ["n,,", ...Object.entries(pairs).map((pair) => pair.join("=")), "", ""].join("\x01");
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(Buffer.byteLength(text));
  return Buffer.concat([length, Buffer.from(text)]);
}
