import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { ROUTES } from "../../../connectors/http/routes.js";
import { BREACHING_FILL, eventually, served } from "./served.js";

const ajv = new Ajv2020({ allErrors: true, allowUnionTypes: true, formats: { "date-time": /^[\d-]{10}T[\d:.]+Z$/ } });

/** The document leaves answers open to new fields. Here a field that it does not describe is a fault. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (_, node) =>
    node?.type === "object" && node.properties ? { additionalProperties: false, ...node } : node,
  );

function faultsOf({ content }, value) {
  const check = ajv.compile(closed(content["application/json"].schema));
  return check(value) ? [] : check.errors;
}

test("the document is valid OpenAPI 3.1, with each route once", async () => {
  const { body } = await (await served()).get("openapi.json");
  const validator = new Validator();
  expect(await validator.validate(body)).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  const names = Object.values(body.paths).flatMap((path) => Object.values(path).map(({ operationId }) => operationId));
  expect(new Set(names).size).toBe(ROUTES.length);
});

test("the document describes real requests and answers of every route", async () => {
  const api = await served();
  const { paths, components } = (await api.get("openapi.json")).body;
  const stream = await api.listen();
  const tried = new Set(["stream"]);
  const check = async (name, { body, id, query = "" } = {}) => {
    const { method, path } = ROUTES.find((route) => route.name === name);
    const { requestBody, responses } = paths[path][method.toLowerCase()];
    const answer = await api.get(`${path.replace("{id}", id)}?${query}`, { method, body });
    expect(answer.status, name).toBe(200);
    if (body) expect(faultsOf(requestBody, body), name).toEqual([]);
    expect(responses[200].content).toHaveProperty([answer.headers["content-type"].split(";")[0]]);
    if (typeof answer.body === "object") expect(faultsOf(responses[200], answer.body), name).toEqual([]);
    tried.add(name);
    return answer.body;
  };

  for (const price of [100, 96, 96]) await api.tick(price, 50);
  await check("whatIf", { body: { trades: [BREACHING_FILL], horizon: 1 } });
  await check("postFills", { body: { ...BREACHING_FILL, price: "96", time: "2025-01-01T00:00:00Z" } });
  await check("postFills", { body: [{ id: 2, portfolio: "firm", positions: { BBB: 1 } }] });
  expect(faultsOf(components.responses.Failure, (await api.post("fills", {})).body)).toEqual([]);
  expect(faultsOf(components.responses.Failure, (await api.post("what-if", { trades: [{}] })).body)).toEqual([]);
  const [{ id: incident }] = (await check("getIncidents")).incidents;
  for (const name of ["acknowledgeIncident", "commentOnIncident"])
    await check(name, { body: { incident, by: "desk", comment: "Seen" } });
  for (const name of ["rejectTemporaryLimit", "approveTemporaryLimit"]) {
    const body = { limit: "tech-gross", max: 1e6, expires: "1h", by: "desk", comment: "Client order" };
    await check(name, { id: (await check("requestTemporaryLimit", { body })).id, body: { by: "risk" } });
  }
  await check("revokeTemporaryLimit", { id: "T2", body: { by: "risk" } });
  for (const { name, path } of ROUTES.filter(({ method, connect }) => method === "GET" && !connect)) {
    const needsBook = paths[path].get.parameters.some((field) => field.required && field.name === "portfolio");
    await check(name, { query: needsBook ? "portfolio=firm" : "" });
  }
  await check("getAudit", { query: "format=csv" });
  expect([...tried].sort()).toEqual(ROUTES.map(({ name }) => name).sort());

  await eventually(() => expect(new Set(stream.events().map(({ type }) => type)).size).toBe(3));
  for (const message of stream.messages)
    expect(faultsOf(paths["/api/v1/stream"].get.responses[101], message)).toEqual([]);
});
