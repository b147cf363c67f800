import { readForecasts } from "../../connectors/files/forecasts.js";
import type { Observation } from "../../src/backtest/observation.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { formatTime } from "../../src/market/time.js";
import { formatAmount, listed } from "../../src/wording.js";
import { printLine, printTable } from "../output/print.js";
import type { Inspection } from "./inspection.js";

export async function inspectForecasts(path: string, format: FileFormat): Promise<Inspection> {
  const { observations, columns, skippedLines, notes } = await readForecasts(path, format);
  const [first, last] = [observations[0], observations[observations.length - 1]].map(shown);
  const violations = observations.filter((one) => -one.pnl > one.var).length;
  const print = (): void => {
    printLine(`Forecasts: ${formatAmount(observations.length)}, with ${formatAmount(violations)} violated`);
    printTable(
      ["Field", "Column", "First", "Last"],
      Object.entries(columns).map(([field, heading]) => [
        field,
        heading,
        `${first[field] ?? ""}`,
        `${last[field] ?? ""}`,
      ]),
    );
    if (skippedLines.length > 0)
      printLine(`Skipped for want of a pnl or var: line ${listed(skippedLines.map(String))}`);
    for (const note of notes) printLine(note);
  };
  return {
    report: { columns, observations: observations.length, violations, first, last, skippedLines, notes },
    print,
  };
}

function shown({ timeMs, pnl, var: valueAtRisk, es, pit, volatility }: Observation): Record<string, unknown> {
  return { time: formatTime(timeMs), pnl, var: valueAtRisk, es, pit, volatility };
}
