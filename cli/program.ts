import { createRequire } from "node:module";
import { Command } from "commander";
import { backtestCommand } from "./backtest.js";
import { backupCommand } from "./backup.js";
import { checkCommand } from "./check.js";
import { clusterCommand } from "./cluster.js";
import { demoCommand } from "./demo.js";
import { feedCommand } from "./feed.js";
import { fitCommand } from "./fit.js";
import { initCommand } from "./init.js";
import { inspectCommand } from "./inspect.js";
import { journalCommand } from "./journal.js";
import { replayCommand } from "./replay.js";
import { riskCommand } from "./risk.js";
import { runCommand } from "./run.js";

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
