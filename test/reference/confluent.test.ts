// Records that Confluent's Python client wrote, with the contents that it was given.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { AVRO } from "../../connectors/confluent/avro.js";
import { frameOf } from "../../connectors/confluent/framing.js";
import { PROTOBUF } from "../../connectors/confluent/protobuf.js";
import { asJson, fillTopic, tickTopic } from "../connectors/confluent/topic.js";
import { startRegistry } from "../support/http-stand-in.js";
import { dataPath } from "../support/market-data.js";

const { schemas, records } = JSON.parse(readFileSync(dataPath("wire/confluent-records.json"), "utf8"));
const samples = records.map(({ valueHex, headers, ...sample }) => ({
  ...sample,
  format: schemas[sample.schemaId].schemaType.toLowerCase(),
  value: Buffer.from(valueHex, "hex"),
  header: headers.__value_schema_id && Buffer.from(headers.__value_schema_id, "hex"),
}));
/** As text with no zeros at the end of a fraction, so that no digit is lost to a double. */
const exact = (value) => `${value ?? null}`.replace(/(\.\d*?)0+(Z?)$/, "$1$2").replace(/\.$/, "");

test("the file has all of its samples", () => expect(samples).toHaveLength(15));

test.each(samples.filter(({ format }) => format !== "json"))("$name has its stated contents", (sample) => {
  const read = (sample.format === "avro" ? AVRO : PROTOBUF).compile({
    text: schemas[sample.schemaId].schema,
    references: [],
  });
  const contents = read(frameOf(sample.value, sample.header));
  const { message: _, ...expected } = sample.expected;
  for (const [key, value] of Object.entries(expected)) expect(exact(contents[key]), key).toBe(exact(value));
  expect(Object.keys(expected)).toEqual(expect.arrayContaining(Object.keys(contents)));
});

test.each(samples)("$name gives the tick or fill that its JSON gives", async ({ format, expected, ...record }) => {
  const settings = { format, schemaRegistry: { url: (await startRegistry(schemas)).url } };
  if (expected.message === "md.Desk.Fill") {
    const [{ trade }] = await fillTopic(settings).read(record);
    expect(trade).toEqual({ kind: "fill", id: "F-1", portfolio: "oil", symbol: "CL", quantity: -5 });
    return;
  }
  const isQuote = expected.message === "md.Quote";
  const quoting = isQuote && { fields: { bid: "bid_e9", ask: "ask_e9", time: "time_ns" }, priceDecimals: 9 };
  const batch = await tickTopic({ ...settings, ...quoting }).read(record);
  const json = isQuote ? { symbol: "EURUSD", bid: 1.0864, ask: 1.0865, time: expected.time_ns } : expected;
  expect(batch.length).toBe(1);
  expect(batch).toEqual(await tickTopic({}).read(asJson(json)));
});
