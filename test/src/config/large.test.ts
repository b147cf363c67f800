import { decode } from "cbor-x/decode";
import fc from "fast-check";
import { distance } from "fastest-levenshtein";
import { expect, test } from "vitest";
import { packConfig, unpackConfig } from "../../../connectors/configured/packed-config.js";
import { settingsOf } from "../../../src/config/load.js";
import { nearSymbols } from "../../../src/config/near-symbols.js";
import { same } from "../../../src/definition/same.js";
import { record } from "../../../src/schema/records.js";
import { text } from "../../../src/schema/scalars.js";
import { definition as storedDefinition } from "../../../src/storage/state/definition.js";
import { storedType } from "../../../src/storage/stored-type.js";
import { firstDifference } from "../../support/checkpoints.js";
import { TestDesk } from "../../support/desk.js";
import { BASE, faultsIn } from "./loading.js";

const many = (count, entryOf) => Array.from({ length: count }, (_, i) => entryOf(i));
const config = {
  bar: "1d",
  instruments: Object.fromEntries(many(6000, (i) => [`I${i}`, { multiplier: i + 1 }])),
  portfolios: Object.fromEntries(many(25, (i) => [`b${i}`, { positions: { I7: i } }])),
  limits: [{ portfolio: "b3", measure: "gross", max: 1 }],
  stress: { fall: { shocks: { I7: -0.1 } } },
};
const settings = settingsOf(config);

test("a definition comes whole from the thread that read it", async () => {
  const { definition } = await unpackConfig(structuredClone(packConfig(settings)));
  // As text, since another realm made these objects.
  const spelt = (value) => JSON.stringify(value, (_, field) => field ?? "undefined");
  expect(spelt(definition)).toBe(spelt(settings.definition));
});

test("a large definition is encoded once, and is plain CBOR wherever it is stored", () => {
  let reads = 0;
  const watched = {
    ...settings.definition,
    get currency() {
      reads++;
      return "USD";
    },
  };
  const type = storedType("two", record({ first: storedDefinition, name: text, second: storedDefinition }));
  type.encode({ first: watched, name: "", second: watched });
  reads = 0;
  const bytes = type.encode({ first: watched, name: "between", second: watched });
  expect(reads).toBe(0);
  const { definition } = settings;
  expect(
    firstDifference(type.decode(bytes), { first: definition, name: "between", second: definition }),
  ).toBeUndefined();
  expect(decode(bytes).second.instruments).toHaveLength(6000);
});

test("the audit trail has a line for each instrument that is held, and one for a crowd of others", async () => {
  const desk = new TestDesk({ ...config, instruments: {} });
  await desk.reconfigure(config);
  expect(desk.audit).toMatchObject([
    { subject: "I7", detail: expect.stringMatching(/^instrument added as .*"multiplier":8/) },
    { subject: "instruments", detail: "5999 that no book holds were added, changed or removed" },
  ]);
  await desk.reconfigure({ ...config, instruments: { ...config.instruments, I9: {} } });
  expect(desk.audit.slice(2)).toMatchObject([{ subject: "I9" }]);
});

test("of a fault on every line, the first are shown and the rest are counted", async () => {
  const faults = await faultsIn(
    `${BASE}limits:\n${many(500, (i) => `  - { portfolio: boo${i}, measure: var, max: 1 }\n`).join("")}`,
  );
  expect(faults).toHaveLength(201);
  expect(faults[0]).toBe("c.yaml:4: limits[0].portfolio: there is no portfolio boo0; did you mean book?");
  expect(faults[200]).toBe("c.yaml: and 300 more");
});

test("the index of misspellings finds what a search of all symbols does", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "A", "B", "C"), minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(fc.array(word, { minLength: 10, maxLength: 40 }), word, (symbols, given) => {
      const isNear = (other) => distance(given.toUpperCase(), other.toUpperCase()) <= (given.length > 3 ? 1 : 0);
      expect(nearSymbols(symbols)(given)).toBe(symbols.find(isNear));
    }),
    { numRuns: 500 },
  );
});

test.each([
  [{ a: 1, b: [2, { c: undefined }] }, { b: [2, {}], a: 1 }, true],
  [{ a: 1 }, { a: 1, b: 0 }, false],
  [{ a: [] }, { a: {} }, false],
  [[1, 2], [2, 1], false],
  [[1], [1, 1], false],
  [{ a: "XNYS" }, { a: { timezone: "UTC" } }, false],
])("whether %j and %j say the same", (a, b, isSame) => {
  expect([same(a, b), same(b, a)]).toEqual([isSame, isSame]);
});
