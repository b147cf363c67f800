import { pino } from "pino";
import type { Log } from "../../src/pipeline/ports.js";

const LEVELS = ["debug", "info", "warn", "error"];

/** To standard error: JSON lines for a service, plain lines for a person. `TAILWATCH_LOG` sets the level. */
export function createLog(isForPerson: boolean = process.stderr.isTTY, usualLevel: keyof Log = "info"): Log {
  const level = LEVELS.find((name) => name === process.env.TAILWATCH_LOG) ?? usualLevel;
  const options = {
    level,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (name: string) => ({ level: name }) },
  };
  const write = (line: string): void => {
    const entry: { level: string; msg: string } = JSON.parse(line);
    process.stderr.write(
      isForPerson ? `${entry.level === "info" ? "" : `${entry.level}: `}${printable(entry.msg)}\n` : line,
    );
  };
  return pino(options, { write });
}

/** Names and causes come from feeds and files, and must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|\p{Bidi_Control}/gu, "?");
}
