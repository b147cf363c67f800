import { expect, test } from "vitest";
import { LETTER } from "../../connectors/http/letters.js";
import { FILLS_STATE, JOURNAL_RECORD, SETUP_STATE, SHARD_STATE, TICKS_STATE } from "../../src/storage/cluster.js";
import { CHECKPOINT, CHECKPOINT_SPARE, JOURNAL_ENTRY } from "../../src/storage/monitor.js";
import { FORMAT_VERSION } from "../../src/storage/stored-type.js";

const STORED = {
  "SQLite: journal entry": JOURNAL_ENTRY,
  "SQLite: checkpoint": CHECKPOINT,
  "SQLite: spare of a checkpoint": CHECKPOINT_SPARE,
  "Kafka: journal record": JOURNAL_RECORD,
  "Kafka: setup": SETUP_STATE.checkpoint,
  "Kafka: checkpoint of ticks": TICKS_STATE.checkpoint,
  "Kafka: checkpoint of fills": FILLS_STATE.checkpoint,
  "Kafka: head of those three": SETUP_STATE.head,
  "Kafka: checkpoint of a shard": SHARD_STATE.checkpoint,
  "Kafka: head of a shard": SHARD_STATE.head,
  "Kafka: request or answer": LETTER,
};

/** An exported schema is described once, under its name. */
const modules = import.meta.glob("../../src/storage/{state,methods}/*.ts", { eager: true });
const named = Object.values(modules).flatMap((exports) =>
  Object.entries(exports).filter(([, { describe }]) => describe),
);
const names = new Map(named.map(([name, schema]) => [schema, `<${name}>`]));
const describePart = (schema) => names.get(schema) ?? schema.describe(describePart);

function indented(text) {
  let depth = 0;
  const indent = (line) => {
    if (line.startsWith("}")) depth--;
    return "  ".repeat(line.endsWith("{") ? depth++ : depth) + line;
  };
  return text.split("\n").map(indent).join("\n");
}

test("the stored shape is as it is written down", async () => {
  const sections = [...Object.entries(STORED).map(([name, { schema }]) => [name, schema]), ...named].map(
    ([name, schema]) => `${names.get(schema) ?? name} = ${indented(schema.describe(describePart))}\n`,
  );
  await expect(sections.join("\n")).toMatchFileSnapshot(`format-${FORMAT_VERSION}.txt`);
});
