import { once } from "node:events";
import { Command } from "commander";
import { stateFolderOf } from "../../connectors/configured/config-file.js";
import { textAs } from "../../src/config-values.js";
import { InputError } from "../../src/errors.js";
import { parseDate, parseIsoTime } from "../../src/market/time.js";
import { refitPool } from "../../src/pipeline/fits/refit-pool.js";
import { recover } from "../../src/pipeline/recovery/recover.js";
import { parsedBy } from "../input/options.js";

const time = parsedBy(
  textAs((text) => parseDate(text) ?? parseIsoTime(text), "a date, or an ISO 8601 time with its zone"),
);

export function journalCommand(): Command {
  return new Command("journal")
    .description("work out again the events of the stored journal, and print them as JSON Lines")
    .argument("<config>", "YAML file, of which only state is read")
    .option("--from <time>", "the first event time to print", time)
    .option("--to <time>", "the last", time)
    .action(journal);
}

async function journal(
  file: string,
  { from = Number.NEGATIVE_INFINITY, to = Number.POSITIVE_INFINITY }: { from?: number; to?: number },
): Promise<void> {
  const folder = await stateFolderOf(file);
  const { readJournal } = await import("../../connectors/sqlite/folder.js");
  const recovery = readJournal(folder);
  if (!recovery) throw new InputError("the journal is empty", { file: folder });
  if (recovery.warning) process.stderr.write(`${recovery.warning}\n`);
  const pool = refitPool();
  await recover(recovery, pool.fit, async ({ events }) => {
    const wanted = events.filter((event) => Date.parse(event.time) >= from && Date.parse(event.time) <= to);
    if (!process.stdout.write(wanted.map((event) => `${JSON.stringify(event)}\n`).join("")))
      await once(process.stdout, "drain");
  }).finally(pool.close);
}
