import { createRequire } from "node:module";
import { z } from "zod";
import { failureBody } from "./failure.js";
import type { Route } from "./route.js";

const { version }: { version: string } = createRequire(import.meta.url)("tailwatch/package.json");

export function openApiDocument(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes)
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operationOf(route) };
  return {
    openapi: "3.1.0",
    info: {
      title: "Tailwatch",
      version,
      description: "VaR and ES are losses in the books' currency. A figure that is unknown is absent.",
    },
    paths,
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer", description: "Needed if server.tokens is set" } },
      responses: { Failure: { description: "Refused or failed", content: jsonContent(failureBody) } },
    },
  };
}

function operationOf(route: Route): object {
  const { name, summary, access, params, query, response, statuses = [200], produces = [] } = route;
  const body = route.documentedBody ?? route.body;
  const content = {
    ...(response && jsonContent(response)),
    ...Object.fromEntries(produces.map((type) => [type, { schema: { type: "string" } }])),
  };
  return {
    operationId: name,
    summary,
    security: access === "open" ? [] : access.map((role) => ({ token: [role] })),
    parameters: [...parametersOf("path", params), ...parametersOf("query", query)],
    ...(body && { requestBody: { required: true, content: jsonContent(body) } }),
    responses: {
      ...Object.fromEntries(statuses.map((status) => [status, { description: summary, content }])),
      default: { $ref: "#/components/responses/Failure" },
    },
  };
}

function parametersOf(place: "path" | "query", fields: z.ZodType | undefined): object[] {
  const { properties = {}, required = [] } = fields ? jsonSchemaOf(fields) : {};
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema,
  }));
}

function jsonContent(schema: z.ZodType): object {
  return { "application/json": { schema: jsonSchemaOf(schema) } };
}

/** As input, for answers too: that leaves them open to new fields. */
function jsonSchemaOf(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: "input" });
  return rest;
}
