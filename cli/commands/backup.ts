import { Command } from "commander";
import { stateFolderOf } from "../../connectors/configured/config-file.js";
import { printLine } from "../output/print.js";

export function backupCommand(): Command {
  return new Command("backup")
    .description("copy the stored state to a file and check all of it, also while the monitor runs")
    .argument("<config>", "YAML file, of which only state is read")
    .argument("<file>", "to write; restore it as tailwatch.db in an empty state folder")
    .option("--keep-damaged", "keep the copy of a damaged store, as <file>.damaged; the command still fails")
    .action(async (config: string, file: string, { keepDamaged }: { keepDamaged?: boolean }) => {
      const { backUp } = await import("../../connectors/sqlite/backup.js");
      const head = backUp(await stateFolderOf(config), file, keepDamaged);
      printLine(`Wrote ${file}`);
      if (head && head.number > 0)
        printLine(`The audit trail ends at record ${head.number}, with the seal ${head.hash.toString("hex")}`);
    });
}
