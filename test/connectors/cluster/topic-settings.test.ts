import { expect, test } from "vitest";
import { durable, FOR_EVER, isMet, keptFor } from "../../../connectors/cluster/topic-settings.js";

test.each([
  ["for ever", keptFor(FOR_EVER), "retention.ms", { "-1": true, "9000000000000": false, 0: false }],
  ["at least a second", keptFor(1000), "retention.ms", { "-1": true, 1001: true, 1000: true, 999: false }],
  ["just a second", keptFor(1000, false), "retention.ms", { "-1": false, 1001: false, 1000: true, 999: false }],
  ["on three brokers", durable(3), "min.insync.replicas", { 1: false, 2: true, 3: true }],
  ["in whole chunks", durable(1), "max.message.bytes", { 524288: false, 1000012: true }],
])("records that are kept %s", (_, needs, name, verdicts) => {
  const need = needs.find((one) => one.name === name);
  expect(Object.fromEntries(Object.keys(verdicts).map((found) => [found, isMet(need, found)]))).toEqual(verdicts);
});

test("two replicas need not both be in sync", () => {
  expect(durable(2).map(({ name }) => name)).not.toContain("min.insync.replicas");
});
