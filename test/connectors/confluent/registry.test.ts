import avsc from "avsc";
import { generate } from "selfsigned";
import { expect, onTestFinished, test, vi } from "vitest";
import { kafkaSource } from "../../../src/config/connectors.js";
import { validate } from "../../../src/config/faults.js";
import { InputError } from "../../../src/errors.js";
import { startRegistry } from "../../support/http-stand-in.js";
import { scratchFolder } from "../../support/scratch.js";
import { asJson, fillTopic, framed, tickTopic } from "./topic.js";

const TICK = { symbol: "CL", price: 20.5, time: 1_587_407_399_123 };
const record = (name, fields) =>
  JSON.stringify({ type: "record", name, fields: Object.entries(fields).map(([key, type]) => ({ name: key, type })) });
const SCHEMA = record("Tick", { symbol: "string", price: "double", time: "long" });
const payload = avsc.Type.forSchema(JSON.parse(SCHEMA)).toBuffer(TICK);
const avroAt = (url, rest) => tickTopic({ format: "avro", schemaRegistry: { url, ...rest } });
const causesOf = ({ rejections }) => rejections.map(({ cause }) => cause);

test("a schema is fetched once, and an unknown id is a bad record until it is registered", async () => {
  const schemas = { 1: { schema: SCHEMA } };
  const registry = await startRegistry(schemas);
  const topic = avroAt(registry.url);
  const values = [1, 2, 1, 2].map((id) => framed(id, payload));
  for (const batch of await Promise.all([topic.read(...values), topic.read(...values)])) {
    expect(batch.bids).toEqual([20.5, 20.5]);
    expect(causesOf(batch)).toEqual(new Array(2).fill(expect.stringMatching(/schema id 2 .* does not know/)));
  }
  await topic.read(...values);
  expect(registry.requests).toHaveLength(2);
  expect(topic.log.lines).toHaveLength(1);

  schemas[2] = schemas[1];
  const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now() + 31_000);
  onTestFinished(() => clock.mockRestore());
  expect(await topic.read(...values)).toHaveLength(4);
});

test.each([
  ["a cut connection", undefined, "cannot be reached"],
  ["a failure", [503, "s3cret"], "503"],
  ["refused credentials", [401, { error_code: 401, message: "s3cret" }], "401 Unauthorized"],
  ["a proxy's 404", [404, "<html>"], "check `schemaRegistry`"],
  ["a wrong path", [404, { error_code: 404 }], "check `schemaRegistry`"],
  ["a login page", [200, "<html>"], "without a schema"],
  ["a redirect", [302, ""], "redirects are not followed"],
  ["an endless answer", [200, " ".repeat(9 << 20)], "more than 8 MiB"],
])("%s is an outage, after which the record is read", async (_name, answer, words) => {
  const registry = await startRegistry({ 1: { schema: SCHEMA } });
  const topic = avroAt(`${registry.url.replace("//", "//me:s3cret@")}/?key=s3cret`);
  registry.fault = () => answer;
  const { message } = await topic.read(framed(1, payload)).catch((error) => error);
  expect(message).toContain(words);
  expect(message).not.toContain("s3cret");
  registry.fault = undefined;
  expect(await topic.read(framed(1, payload))).toHaveLength(1);
});

test("references are followed, each once and the deepest first", async () => {
  const refer = (...subjects) => subjects.map((subject) => ({ name: subject, subject, version: 3 }));
  const registry = await startRegistry({
    1: { schema: record("Tick", { head: "Head", price: "Px" }), references: refer("md/head", "px") },
    2: {
      schema: record("Head", { symbol: "string", time: "long", open: "Px" }),
      subject: "md/head",
      version: 3,
      references: refer("px"),
    },
    3: { schema: '{"type":"fixed","name":"Px","size":1,"logicalType":"decimal","scale":1}', subject: "px", version: 3 },
    4: { schema: SCHEMA, references: refer("gone") },
    5: { schema: "{" },
    6: { schema: "message M {}", schemaType: "PROTOBUF" },
  });
  const fields = { symbol: "head.symbol", time: "head.time" };
  const value = framed(1, [2, 0x41], avsc.Type.forSchema("long").toBuffer(TICK.time), [1, 25]);
  const topic = tickTopic({ format: "avro", schemaRegistry: { url: registry.url }, fields });
  const batch = await topic.read(value, ...[4, 5, 6].map((id) => framed(id, payload)), asJson(TICK));
  expect(batch).toMatchObject({ symbols: ["A"], bids: [2.5] });
  expect(causesOf(batch)).toEqual(
    ["version 3 of gone", "cannot be used", "`format: protobuf`", "not in Confluent's framing"].map((words) =>
      expect.stringContaining(words),
    ),
  );
});

test("credentials and certificates reach the registry", async () => {
  const folder = scratchFolder();
  const extensions = [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }];
  const pems = await generate([{ name: "commonName", value: "registry" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions,
  });
  const own = { cert: pems.cert, key: pems.private };
  const registry = await startRegistry({ 1: { schema: SCHEMA } }, { ...own, ca: pems.cert, requestCert: true });
  const [ca, key] = [folder.write("ca.pem", own.cert), folder.write("key.pem", own.key)];
  const tls = { ca, cert: ca, key };
  const read = (settings) => avroAt(registry.url, settings).read(framed(1, payload));
  await expect(read({})).rejects.toThrow("self-signed certificate");
  await expect(read({ tls: { ca } })).rejects.toThrow("cannot be reached");
  expect(await read({ tls, username: "Aladdin", password: "open sesame" })).toHaveLength(1);
  expect(await read({ tls, token: "abc" })).toHaveLength(1);
  expect(registry.requests.map(({ authorization }) => authorization)).toEqual([
    "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==",
    "Bearer abc",
  ]);
});

test("a file serves its own id and no other, and a faulty one stops the start", async () => {
  const folder = scratchFolder();
  const files = [folder.write("tick.avsc", SCHEMA), folder.write("any.avsc", '["Tick"]')];
  const topic = tickTopic({ format: "avro", schemaFiles: { 7: files } });
  const batch = await topic.read(framed(7, [0], payload), framed(8, [0], payload));
  expect(batch.bids).toEqual([20.5]);
  expect(causesOf(batch)).toEqual([expect.stringMatching(/schema id 8 .*`schemaFiles`/)]);
  for (const [format, file] of [
    ["avro", folder.path("absent")],
    ["avro", files[1]],
    ["protobuf", files[0]],
  ])
    expect(() => tickTopic({ format, schemaFiles: { 7: file } })).toThrow(InputError);
});

test("without `format`, a framed record gets a message that names it", async () => {
  const header = Buffer.alloc(17, 1);
  const topic = tickTopic({});
  const framedOnes = [framed(1, payload), framed(1, asJson(TICK)), { value: payload, header }];
  const batch = await topic.read(...framedOnes, { value: asJson(TICK), header });
  expect(batch.bids).toEqual([20.5]);
  expect(causesOf(batch)).toEqual(new Array(3).fill(expect.stringContaining("`format`")));
  expect(topic.log.lines[0]).toMatch(/^warn: Kafka topic feed: .*`format`/);
  expect(await fillTopic({}).read(framed(1, payload))).toMatchObject([{ trade: expect.stringContaining("`format`") }]);

  const asJsonTopic = await tickTopic({ format: "json" }).read(...framedOnes, asJson(TICK));
  expect(asJsonTopic.bids).toEqual([20.5, 20.5]);
  expect(causesOf(asJsonTopic)).toEqual(new Array(2).fill(expect.stringContaining("`format` to avro or protobuf")));
});

test.each([
  [{ format: "avro" }, "schemaRegistry"],
  [{ schemaRegistry: { url: "http://127.0.0.1:1" } }, "schemaRegistry"],
  [{ format: "json", priceDecimals: 2 }, "priceDecimals"],
  [{ format: "avro", schemaFiles: { tick: "tick.avsc" } }, "schemaFiles.tick"],
  [{ format: "avro", schemaRegistry: { url: "http://127.0.0.1:1", username: "me" } }, "schemaRegistry.password"],
  [{ format: "avro", schemaRegistry: { url: "http://127.0.0.1:1", tls: { ca: "ca.pem" } } }, "schemaRegistry.tls"],
  [{ sasl: { mechanism: "oauthbearer", tokenUrl: "http://127.0.0.1:1", clientId: "me" } }, "sasl.clientSecret"],
  [{ sasl: { mechanism: "oauthbearer", tokenFile: "token", clientId: "me" } }, "sasl.clientId"],
])("the config %j is refused at %s", (settings, path) => {
  const { faults } = validate(kafkaSource, { type: "kafka", brokers: ["127.0.0.1:1"], topic: "feed", ...settings });
  expect(faults.map((fault) => fault.path.join("."))).toEqual([path]);
});
