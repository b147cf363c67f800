import { z } from "zod";
import { listOf, text } from "../config-values.js";
import { httpUrl, pemFiles } from "./kafka-access.js";

const schemaRegistry = z
  .strictObject({
    url: httpUrl,
    username: text.optional(),
    password: text.optional(),
    token: z
      .string()
      .regex(/^[!-~]+$/, "must be ASCII text without spaces")
      .optional(),
    tls: pemFiles.optional(),
  })
  .superRefine(({ url, username, password, token, tls }, context) => {
    const fault = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    if (username === undefined && password !== undefined) fault("username", "is required with password");
    if (username !== undefined && password === undefined) fault("password", "is required with username");
    if (username !== undefined && token !== undefined) fault("token", "cannot go with username; remove one of the two");
    if (tls && !/^https:/i.test(url)) fault("tls", "needs an https:// address");
  });

const schemaId = z
  .string()
  .regex(
    /^(0|[1-9]\d{0,9}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$/,
    "expected a schema's id, or its GUID in lower case",
  );

/** The keys of a Kafka source that go with a binary `format`. */
export const binaryFormat = {
  schemaRegistry: schemaRegistry.optional(),
  /** By id, as only the writer's own schema reads a record rightly. In a list, the last file refers to the others. */
  schemaFiles: z.record(schemaId, listOf(text)).optional(),
  /** For prices that are sent as scaled integers: how many of their digits follow the point. */
  priceDecimals: z.int().min(0).max(18).optional(),
};

export const RECORD_FORMATS = ["json", "avro", "protobuf"] as const;

export type SchemaRegistryConfig = z.output<typeof schemaRegistry>;
export type BinaryFormatConfig = z.output<z.ZodObject<typeof binaryFormat>>;

export function checkFormat(given: BinaryFormatConfig & { format?: string }, context: z.RefinementCtx): void {
  const fault = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
  if (given.format === "avro" || given.format === "protobuf") {
    if (!given.schemaRegistry && Object.keys(given.schemaFiles ?? {}).length === 0)
      fault("schemaRegistry", `is required for ${given.format}, unless schemaFiles is given`);
    return;
  }
  for (const key of ["schemaFiles", "priceDecimals"] as const)
    if (given[key] !== undefined) fault(key, "needs format: avro or protobuf");
  if (given.schemaRegistry && given.format !== "json") fault("schemaRegistry", "needs format: avro, protobuf or json");
}
