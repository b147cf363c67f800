#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError, messageOf, Refusal } from "../src/errors.js";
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
import { printable } from "./log.js";
import { replayCommand } from "./replay.js";
import { riskCommand } from "./risk.js";
import { runCommand } from "./run.js";

const BAD_INPUT = 2;
const FAILURE = 1;

const { version, description }: { version: string; description: string } = createRequire(import.meta.url)(
  "tailwatch/package.json",
);
const program = new Command("tailwatch").description(description).version(version).exitOverride();
for (const create of [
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
]) {
  program.addCommand(create().exitOverride());
}

// A reader such as `head` may close the pipe before all has been written.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : FAILURE));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    const isBadInput = error instanceof InputError || error instanceof Refusal;
    const showsStack = !isBadInput && error instanceof Error && process.env.TAILWATCH_LOG === "debug";
    process.stderr.write(`${printable(showsStack ? `${error.stack}` : messageOf(error))}\n`);
    process.exitCode = isBadInput ? BAD_INPUT : FAILURE;
  }
}
