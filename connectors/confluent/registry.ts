import { z } from "zod";
import type { SchemaRegistryConfig } from "../../src/config/record-format.js";
import { messageOf } from "../../src/errors.js";
import { basicAuthorization, describeStatus, type JsonRequest, requestJson } from "../kafka/json-request.js";
import { loadTls } from "../kafka/tls.js";
import { BadRecord } from "./bad-record.js";
import type { SchemaText } from "./format.js";

const registered = z.object({
  schema: z.string(),
  schemaType: z.string().nullish(),
  references: z.array(z.object({ subject: z.string(), version: z.int() })).nullish(),
});
type Registered = z.output<typeof registered>;

/** The registry's own codes for a subject, version or schema that it does not have. Any other 404 is a wrong address. */
const NOT_THERE: readonly unknown[] = [40401, 40402, 40403];
const MAX_REFERENCES = 1000;

/** A schema registry with Confluent's HTTP API. Only its host is ever shown. */
export class SchemaRegistry {
  private readonly url: URL;
  private readonly request: JsonRequest;

  /** @throws InputError if its TLS files cannot be used. */
  constructor({ url, username, password = "", token, tls }: SchemaRegistryConfig) {
    this.url = new URL(url);
    const authorization = username === undefined ? token && `Bearer ${token}` : basicAuthorization(username, password);
    this.request = { headers: authorization ? { authorization } : {}, tls: loadTls(tls, "schemaRegistry.tls") };
  }

  /** Rejects with a `BadRecord` if the registry says that it has no such schema. Any other failure is an outage. */
  async fetch(schemaId: string): Promise<SchemaText & { readonly schemaType: string }> {
    const schema = await this.get(`schemas/${schemaId.includes("-") ? "guids" : "ids"}/${schemaId}`);
    if (!schema) throw new BadRecord(`the schema registry at ${this.url.host} does not know that schema`);
    const references = new Set<string>();
    const visited = new Set<string>();
    const follow = async (from: Registered): Promise<void> => {
      for (const { subject, version } of from.references ?? []) {
        const path = `subjects/${encodeURIComponent(subject)}/versions/${version}`;
        if (visited.has(path)) continue;
        if (visited.add(path).size > MAX_REFERENCES)
          throw new BadRecord(`the schema has more than ${MAX_REFERENCES} references`);
        // Records outlive the deletion of a version, which only hides it.
        const next = await this.get(path, { deleted: "true" });
        if (!next)
          throw new BadRecord(`the schema refers to version ${version} of ${subject}, which the registry lacks`);
        await follow(next);
        references.add(next.schema);
      }
    };
    await follow(schema);
    return { text: schema.schema, references: [...references], schemaType: schema.schemaType ?? "AVRO" };
  }

  private async get(path: string, query: Record<string, string> = {}): Promise<Registered | undefined> {
    const url = new URL(this.url);
    url.pathname = `${url.pathname.replace(/\/+$/, "")}/${path}`;
    for (const [key, value] of Object.entries(query)) url.searchParams.set(key, value);
    const outage = (fault: string): Error => new Error(`the schema registry at ${url.host} ${fault}`);
    const { status, body } = await requestJson(url, this.request).catch((error: unknown) =>
      Promise.reject(outage(`cannot be reached: ${messageOf(error)}`)),
    );
    if (status === 404 && NOT_THERE.includes(body.error_code)) return undefined;
    const { data } = registered.safeParse(body);
    if (status === 200 && data) return data;
    const hint = status >= 500 || status === 429 ? "" : "; check `schemaRegistry`";
    throw outage(`answered ${describeStatus(status)}${status === 200 ? " without a schema" : ""} for ${path}${hint}`);
  }
}
