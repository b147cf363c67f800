import type { Engine } from "../../engine/engine.js";
import type { Instruction } from "../../engine/inputs.js";
import { admitTrade } from "../../engine/trading/trade-checks.js";
import { Refusal } from "../../errors.js";
import { Blotter, type Trade } from "../../portfolio/trades.js";
import type { WaitingTrade } from "./waiting-trades.js";

export interface Admission {
  readonly accepted: Trade[];
  /** Already applied. */
  readonly repeated: Trade[];
  readonly refused: { readonly index: number; readonly refusal: Refusal }[];
}

/** Sorts trades, or the faults that stand in their place, by what is to become of them. Changes nothing. */
export function admit({ parts }: Engine, trades: readonly (Trade | string)[]): Admission {
  const admission: Admission = { accepted: [], repeated: [], refused: [] };
  const alongside = new Blotter();
  for (const [index, trade] of trades.entries()) {
    try {
      if (typeof trade === "string") throw new Refusal("invalid", trade);
      const isNew = admitTrade(parts, trade, alongside) === "new";
      if (isNew) alongside.add(trade);
      (isNew ? admission.accepted : admission.repeated).push(trade);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      admission.refused.push({ index, refusal: error });
    }
  }
  return admission;
}

/** What to tell the engine about messages from streams: the good trades, and each bad one that it has not seen. */
export function* instructionsFor(engine: Engine, messages: readonly WaitingTrade[]): Generator<Instruction> {
  const { accepted, refused } = admit(
    engine,
    messages.map(({ trade }) => trade),
  );
  if (accepted.length > 0) yield { kind: "trades", trades: accepted };
  for (const { index, refusal } of refused) {
    const { source, raw, line } = messages[index];
    const refusedTrade = {
      source,
      raw,
      cause: line === undefined ? refusal.message : `line ${line}: ${refusal.message}`,
    };
    if (!engine.refusedTrades.has(refusedTrade)) yield { kind: "refused-trade", ...refusedTrade };
  }
}

/** Who sent some trades and waits for the answer, with the text of each. */
export interface Submitted {
  readonly source: string;
  readonly raws: readonly string[];
}

/** What to tell the engine about trades that stand or fall together: all of them, or else only the bad ones. */
export function* instructionsForAllOrNone(
  engine: Engine,
  { accepted, refused }: Admission,
  submitted: Submitted | undefined,
): Generator<Instruction> {
  if (refused.length === 0 && accepted.length > 0) yield { kind: "trades", trades: accepted };
  if (!submitted) return;
  for (const { index, refusal } of refused) {
    const refusedTrade = { source: submitted.source, raw: submitted.raws[index], cause: refusal.message };
    if (!engine.refusedTrades.has(refusedTrade)) yield { kind: "refused-trade", ...refusedTrade, isSenderTold: true };
  }
}
