import { z } from "zod";

/** One item of an option such as `--splits NVDA@2024-06-10=10:1`. */
export interface DatedAmount {
  readonly symbol: string;
  /** Midnight in UTC, for a date. */
  readonly timeMs: number;
  readonly amount: number;
}

/** A symbol may itself hold an @ or an equals sign. */
const ITEM = /^(.+)@(\d{4}-\d\d-\d\d)(T[\d:.]+Z)?=([^:=]+)(?::([^:=]+))?$/;

/** Undefined if any item is malformed. */
export function readDatedAmounts(text: string): DatedAmount[] | undefined {
  const items = text.split(",").map((item): DatedAmount | undefined => {
    const [, symbol, date, clock = "", amount, per = "1"] = ITEM.exec(item.trim()) ?? [];
    const read = { symbol, timeMs: Date.parse(`${date}${clock}`), amount: Number(amount) / Number(per) };
    const isSound = Number.isFinite(read.timeMs + read.amount) && new Date(read.timeMs).toISOString().startsWith(date);
    return isSound ? read : undefined;
  });
  return items.every((item) => item !== undefined) ? items : undefined;
}

export function datedAmounts(example: string, least: number): z.ZodString {
  return z
    .string()
    .refine(
      (text) => readDatedAmounts(text)?.every(({ amount }) => amount > least) === true,
      `expected items such as ${example}, with commas between them`,
    );
}
