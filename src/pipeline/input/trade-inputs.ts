import type { Instruction } from "../../engine/inputs.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { Admission } from "../../engine/queries/reports.js";
import type { TickRules } from "../../market/bars/bar-builder.js";
import type { Trade } from "../../portfolio/trades.js";
import type { WaitingTrade } from "./waiting-trades.js";

export function sentBy(sender: string | undefined, trade: Trade | string): Trade | string {
  return typeof trade === "string" || sender === undefined ? trade : { ...trade, sender };
}

/** What to tell the engine about messages from streams: the good trades, and each bad one that it has not seen. */
export function* instructionsFor(
  engine: Queries,
  messages: readonly WaitingTrade[],
  { retentionMs }: TickRules,
): Generator<Instruction> {
  const { accepted, refused } = engine.admit(messages.map(({ trade, source }) => sentBy(source, trade)));
  if (accepted.length > 0) yield { kind: "trades", trades: accepted, retentionMs };
  for (const { index, refusal } of refused) {
    const { source, raw, line } = messages[index];
    const refusedTrade = {
      source,
      raw,
      cause: line === undefined ? refusal.message : `line ${line}: ${refusal.message}`,
    };
    if (!engine.hasRefused(refusedTrade)) yield { kind: "refused-trade", ...refusedTrade };
  }
}

/** Who sent some trades and waits for the answer, with the text of each. */
export interface Submitted {
  readonly source: string;
  readonly raws: readonly string[];
}

/** What to tell the engine about trades that stand or fall together: all of them, or else only the bad ones. */
export function* instructionsForAllOrNone(
  engine: Queries,
  { accepted, refused }: Admission,
  submitted: Submitted | undefined,
  { retentionMs }: TickRules,
): Generator<Instruction> {
  if (refused.length === 0 && accepted.length > 0) yield { kind: "trades", trades: accepted, retentionMs };
  if (!submitted) return;
  for (const { index, refusal } of refused) {
    const refusedTrade = { source: submitted.source, raw: submitted.raws[index], cause: refusal.message };
    if (!engine.hasRefused(refusedTrade)) yield { kind: "refused-trade", ...refusedTrade, isSenderTold: true };
  }
}
