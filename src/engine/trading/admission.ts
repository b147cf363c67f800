import { Refusal } from "../../errors.js";
import { withoutAliases } from "../../portfolio/aliased-trades.js";
import { Blotter, type Trade } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";
import { admitTrade } from "./trade-checks.js";

export interface Admission {
  readonly accepted: Trade[];
  /** Already applied. */
  readonly repeated: Trade[];
  readonly refused: { readonly index: number; readonly refusal: Refusal }[];
}

export function admit(parts: EngineParts, trades: readonly (Trade | string)[]): Admission {
  const admission: Admission = { accepted: [], repeated: [], refused: [] };
  const alongside = new Blotter();
  for (const [index, given] of trades.entries()) {
    try {
      if (typeof given === "string") throw new Refusal("invalid", given);
      const trade = withoutAliases(given, parts.definition.aliases);
      const isNew = admitTrade(parts, trade, alongside) === "new";
      if (isNew) alongside.remember(trade);
      if (isNew && trade.kind === "snapshot") alongside.enter(trade);
      (isNew ? admission.accepted : admission.repeated).push(trade);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      admission.refused.push({ index, refusal: error });
    }
  }
  return admission;
}
