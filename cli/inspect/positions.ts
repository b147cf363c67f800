import { amountText } from "../../connectors/files/position-file/findings.js";
import { openPositionFile, type PositionFile } from "../../connectors/files/positions.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { printLine, printTable } from "../output/print.js";
import type { Inspection } from "./inspection.js";

export async function inspectPositions(path: string, format: FileFormat): Promise<Inspection> {
  const file = await openPositionFile(path, format);
  const { positions, passedOver, columns, notes } = file;
  return { report: { positions, passedOver, notes: [...columns, ...notes] }, print: () => printReport(file) };
}

function printReport({ positions, passedOver, columns, notes }: PositionFile): void {
  const hasBooks = positions.some(({ portfolio, account }) => (portfolio ?? account) !== undefined);
  const shown = (cells: string[]): string[] => cells.slice(hasBooks ? 0 : 1);
  printTable(
    shown(["Account", "Symbol", "Units"]),
    positions.map(({ portfolio, account, symbol, quantity }) =>
      shown([portfolio ?? account ?? "", symbol, String(Number(quantity.toPrecision(15)))]),
    ),
  );
  if (passedOver.length > 0) {
    printTable(
      ["Passed over", "As", "Amount", "Line"],
      passedOver.map(({ name, reason, amount, line }) => [name, reason, amountText(amount), String(line)]),
    );
  }
  for (const note of [...columns, ...notes]) printLine(note);
}
