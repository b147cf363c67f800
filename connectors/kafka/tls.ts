import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { type ConnectionOptions, createSecureContext } from "node:tls";
import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import type { PemFiles } from "../../src/config/kafka-access.js";
import { InputError, messageOf } from "../../src/errors.js";

/** Reads and checks the PEM files at once, so that a fault in them stops the start instead of every connect. */
export function loadTls(tls: KafkaConnectionConfig["tls"], key: string = "tls"): ConnectionOptions | undefined {
  if (typeof tls !== "object") return tls ? {} : undefined;
  if ((tls.cert === undefined) !== (tls.key === undefined))
    throw new InputError(`Kafka's ${key}.cert and ${key}.key go together: give both or neither`);
  const pems = {
    ca: readPem(key, "ca", tls.ca),
    cert: readPem(key, "cert", tls.cert),
    key: readPem(key, "key", tls.key),
  };
  try {
    return { secureContext: createSecureContext(pems) };
  } catch (error) {
    throw new InputError(`cannot use ${key}.key ${tls.key} with ${key}.cert ${tls.cert} (${messageOf(error)})`);
  }
}

export function resolvePems(files: PemFiles, resolve: (path: string) => string): PemFiles {
  return Object.fromEntries(Object.entries(files).map(([setting, path]) => [setting, resolve(path)]));
}

function readPem(key: string, setting: "ca" | "cert" | "key", file: string | undefined): string | undefined {
  if (file === undefined) return undefined;
  try {
    const pem = readFileSync(file, "utf8");
    // Node would accept any text as `ca`, and then trust nobody.
    if (setting === "key") createPrivateKey(pem);
    else new X509Certificate(pem);
    return pem;
  } catch (error) {
    const expected = setting === "key" ? "an unencrypted PEM private key" : "a PEM certificate";
    throw new InputError(`${key}.${setting} must be a readable file with ${expected} (${messageOf(error)})`, { file });
  }
}
