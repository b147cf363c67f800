#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError, messageOf, Refusal } from "../src/errors.js";
import { printable } from "./output/log.js";
import { createProgram } from "./program.js";

const BAD_INPUT = 2;
const FAILURE = 1;

// A reader such as `head` may close the pipe before all has been written.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : FAILURE));

try {
  await createProgram().parseAsync();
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
