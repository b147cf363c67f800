import { remembered } from "../../../src/math/remembered.js";
import { listed } from "../../../src/wording.js";
import type { FillColumns } from "./columns.js";
import { type Entry, textAt } from "./entries.js";

export interface PassedOver {
  readonly line: number;
  readonly reason: string;
  /** The row's own word for itself. */
  readonly action?: string;
  readonly symbol?: string;
  /** As written. */
  readonly quantity?: string;
  readonly amount?: string;
}

/** What was done with rows that were not taken as they stand. */
export class Remarks {
  private readonly passed: PassedOver[] = [];
  private readonly linesByNote = new Map<string, number[]>();

  constructor(private readonly columns: FillColumns) {}

  note({ line }: Entry, text: string): void {
    remembered(this.linesByNote, text, () => []).push(line);
  }

  passOver(entry: Entry, reason: string): void {
    const { line, words, symbol } = entry;
    const [quantity, amount] = [textAt(entry, this.columns.quantity), textAt(entry, this.columns.amount)];
    this.passed.push({ line, reason, action: words || undefined, symbol, quantity, amount });
  }

  get passedOver(): PassedOver[] {
    return this.passed.toSorted((a, b) => a.line - b.line);
  }

  get notes(): string[] {
    const linesOf = (lines: readonly number[]): string => listed(lines.toSorted((a, b) => a - b).map(String));
    return [...this.linesByNote].map(([text, lines]) => `Line ${linesOf(lines)}: ${text}.`);
  }
}

const MOST_KINDS = 12;
const MOST_LETTERS = 40;

/** One sentence for each reason, which names the first row of each word. */
export function describePassedOver(rows: readonly PassedOver[]): string[] {
  const byReason = new Map<string, Map<string, PassedOver[]>>();
  for (const row of rows) {
    const byAction = remembered(byReason, row.reason, () => new Map<string, PassedOver[]>());
    remembered(byAction, row.action?.slice(0, MOST_LETTERS) ?? "", () => []).push(row);
  }
  return [...byReason].map(([reason, byAction]) => {
    const kinds = [...byAction].map(([action, alike]) => {
      const [{ symbol = "", amount = "" }] = alike;
      const what = alike.length === 1 ? [action, symbol, amount].filter((part) => part !== "").join(", ") : action;
      return `line ${listed(alike.map(({ line }) => String(line)))}${what === "" ? "" : ` (${what})`}`;
    });
    const more = kinds.length > MOST_KINDS ? "; and more, which inspect lists" : "";
    return `Passed over as ${reason}: ${kinds.slice(0, MOST_KINDS).join("; ")}${more}.`;
  });
}
