import { readPositions } from "../../connectors/files/positions.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { printTable } from "../output/print.js";
import type { Inspection } from "./inspection.js";

export async function inspectPositions(path: string, format: FileFormat): Promise<Inspection> {
  const positions = await readPositions(path, format);
  const rows = positions.map(({ portfolio = "", symbol, quantity }) => [portfolio, symbol, String(quantity)]);
  return { report: { positions }, print: () => printTable(["Portfolio", "Symbol", "Units"], rows) };
}
