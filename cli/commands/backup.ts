import { Command } from "commander";
import { stateFolderOf } from "../../connectors/configured/config-file.js";
import { printLine } from "../output/print.js";

export function backupCommand(): Command {
  return new Command("backup")
    .description("copy the stored state to a file, also while the monitor runs")
    .argument("<config>", "YAML file, of which only state is read")
    .argument("<file>", "to write; restore it as tailwatch.db in an empty state folder")
    .action(async (config: string, file: string) => {
      const { backUp } = await import("../../connectors/sqlite/folder.js");
      backUp(await stateFolderOf(config), file);
      printLine(`Wrote ${file}`);
    });
}
