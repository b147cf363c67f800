import { remembered } from "../../../src/math/remembered.js";
import { quote, quoteAll } from "../wording.js";
import type { CashKind } from "./cash.js";
import type { Entry } from "./entries.js";

/** A row that holds money but no position. */
export interface PassedOver {
  readonly line: number;
  readonly name: string;
  readonly reason: CashKind | "no units";
  readonly amount: number | undefined;
}

/** What was passed over or guessed in reading a file of positions. */
export class Findings {
  readonly passedOver: PassedOver[] = [];
  private readonly symbols = new Map<string, Set<string>>();

  passOver({ row, symbol, description, code, amount }: Entry, reason: PassedOver["reason"]): void {
    const name = [...new Set([symbol, description].filter(Boolean))].join(" ") || code;
    this.passedOver.push({ line: row.line, name, reason, amount });
  }

  note(finding: string, symbol: string): void {
    remembered(this.symbols, finding, () => new Set()).add(symbol);
  }

  notes(): string[] {
    return [...this.symbols].map(([finding, symbols]) => `${finding}: ${quoteAll([...symbols])}.`);
  }
}

const MAX_LISTED = 20;

/** As one note, or none. */
export function describePassedOver(rows: readonly PassedOver[]): string[] {
  const each = rows.slice(0, MAX_LISTED).map(({ line, name, reason, amount }) => {
    return `${quote(name)} ${amountText(amount)} (${reason}, line ${line})`;
  });
  const more = rows.length > MAX_LISTED ? `; and ${rows.length - MAX_LISTED} more, which inspect lists` : "";
  return rows.length === 0 ? [] : [`Passed over, and so in no value or risk: ${each.join("; ")}${more}.`];
}

export function amountText(amount: number | undefined): string {
  return amount?.toLocaleString("en-US", { minimumFractionDigits: 2 }) ?? "of no stated amount";
}
