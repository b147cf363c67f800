import { Command } from "commander";
import { loadConfig } from "../../connectors/configured/config-file.js";
import { calendarWarnings, heldSymbols } from "../../src/definition/market-setup.js";
import { formatDuration } from "../../src/market/time.js";
import type { Log } from "../../src/pipeline/ports.js";
import { jsonOption } from "../input/options.js";
import { createLog } from "../output/log.js";
import { printJson, printLine } from "../output/print.js";

export function checkCommand(): Command {
  return new Command("check")
    .description("validate a config and the files that it names, without connecting to anything")
    .argument("<config>", "YAML file")
    .addOption(jsonOption())
    .action(check);
}

async function check(file: string, { json }: { json?: boolean }): Promise<void> {
  const log = createLog(true);
  const { faultsInNamedFiles } = await import("../../connectors/configured/named-files.js");
  const notes: string[] = [];
  const noting: Log = {
    debug: (message) => log.debug(message),
    info: (message) => log.info(message),
    warn: (message) => notes.push(message),
    error: (message) => log.error(message),
  };
  const loaded = await loadConfig(file, [], (part) => faultsInNamedFiles(part, noting));
  const { definition, config, underVersion2 } = loaded;
  const warnings = [...loaded.warnings, ...calendarWarnings(definition, Date.now()), ...new Set(notes)];
  const counts = {
    portfolios: definition.portfolios.length,
    symbols: heldSymbols(definition).length,
    models: definition.models.length,
    limits: definition.limits.length,
    sources: config.sources.length,
  };
  const { version } = config;
  if (json)
    return printJson({
      valid: true,
      version,
      bar: formatDuration(definition.barMs),
      ...counts,
      warnings,
      underVersion2,
    });
  for (const warning of warnings) log.warn(warning);
  printLine(
    `${file} is valid: bars of ${formatDuration(definition.barMs)}; ${Object.entries(counts)
      .map(([noun, count]) => `${count} ${count === 1 ? noun.slice(0, -1) : noun}`)
      .join(", ")}`,
  );
  if (version !== 1) return;
  printLine(`It is of version 1, and version 2 would change ${underVersion2.length > 0 ? "this:" : "nothing."}`);
  for (const change of underVersion2) printLine(`- ${change}`);
}
