import { createRequire } from "node:module";
import { Command } from "commander";
import { backtestCommand } from "./commands/backtest.js";
import { backupCommand } from "./commands/backup.js";
import { checkCommand } from "./commands/check.js";
import { clusterCommand } from "./commands/cluster.js";
import { demoCommand } from "./commands/demo.js";
import { feedCommand } from "./commands/feed.js";
import { fitCommand } from "./commands/fit.js";
import { initCommand } from "./commands/init.js";
import { inspectCommand } from "./commands/inspect.js";
import { journalCommand } from "./commands/journal.js";
import { replayCommand } from "./commands/replay.js";
import { riskCommand } from "./commands/risk.js";
import { runCommand } from "./commands/run.js";

const COMMANDS = [
  demoCommand,
  initCommand,
  checkCommand,
  runCommand,
  replayCommand,
  riskCommand,
  fitCommand,
  backtestCommand,
  inspectCommand,
  feedCommand,
  journalCommand,
  backupCommand,
  clusterCommand,
];

const { version, description }: { version: string; description: string } = createRequire(import.meta.url)(
  "tailwatch/package.json",
);

/** It throws where commander would exit. */
export function createProgram(): Command {
  const program = new Command("tailwatch").description(description).version(version).exitOverride();
  for (const create of COMMANDS) program.addCommand(create().exitOverride());
  return program;
}
