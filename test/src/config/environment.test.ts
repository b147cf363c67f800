import { expect, test } from "vitest";
import { BASE, faultsIn, load } from "./loading.js";

const variable = (name) => `\${${name}}`;
const kafka = (password) =>
  `${BASE}sources:\n  - type: kafka\n    brokers: [a:1]\n    topic: t\n    sasl:\n      mechanism: plain\n      username: u\n      password: ${password}\n`;

test("a variable is a number where one is wanted, and text elsewhere", async () => {
  const text = `${kafka(variable("PIN"))}confidence: ${variable("LEVEL")}\nlimits: [{ portfolio: book, measure: var, max: "${variable("MAX")}" }]`;
  const { config } = await load(text, { PIN: "0123", LEVEL: "0.95", MAX: "1e6" });
  expect(config).toMatchObject({
    sources: [{ sasl: { password: "0123" } }],
    confidence: [0.95],
    limits: [{ max: 1e6 }],
  });
});

test("a variable's value is never read as YAML, and a doubled $ reads no variable", async () => {
  const { config } = await load(`${BASE}state: ${variable("A")}/$${variable("A")}`, { A: "x\nbar: 2m" });
  expect(config).toMatchObject({ bar: 60_000, state: `x\nbar: 2m/${variable("A")}` });
});

test.each([
  [`lateness: ${variable("NONE")}`, "lateness: the environment variable NONE is not set"],
  [`state: ${variable("A:-b")}`, "state: expected only a variable's name in the braces; to keep them, double the $"],
  [`server: { port: ${variable("PORT")} }`, "not valid YAML: within { } or [ ], put an environment variable in quotes"],
])("%s", async (line, fault) => expect(await faultsIn(BASE + line)).toEqual([`c.yaml:3: ${fault}`]));

test.each([
  ...["*hunter2", "!hunter2 x", "|hunter2", '"a" hunter2', "[hunter2]", "@hunter2"].map(kafka),
  `${BASE}sources: [{ type: websocket, url: "http://me:hunter2@host" }]`,
  `${BASE}sources: [{ type: kafka, sasl: { password:hunter2 } }]`,
  ...["session", "officialModel", "confidence"].map((key) => `${BASE}${key}: ${variable("SECRET")}`),
])("no secret is echoed (%#)", async (text) => {
  const faults = await faultsIn(text, { SECRET: "hunter2" });
  expect(faults[0]).toMatch(/^c\.yaml:\d+: /);
  expect(faults.join()).not.toContain("hunter2");
});
