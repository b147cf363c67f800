import { dayOf } from "../../../src/market/hours/calendar.js";
import { formatDate } from "../../../src/market/time.js";
import { quote } from "../wording.js";
import { type Action, isSide } from "./actions.js";
import type { FillColumns } from "./columns.js";
import type { Desk } from "./desk.js";
import { type Entry, textAt } from "./entries.js";
import type { Remarks } from "./remarks.js";

/** A broker may post a split some days from its ex-date. */
const SPLIT_DAYS = 7;
const DIRECTIONS: Partial<Record<Action, number>> = { deposit: 1, transferIn: 1, withdrawal: -1, transferOut: -1 };
const SAY_WHICH_WAY = 'write "Transfer in" or "Transfer out" in its place';
const OPTION_TERMS = /\d[/ -].*\b(?:call|put)\b.*\d|^(?:call|put)\b.*\d\/\d/i;

/**
 * Settles rows that move units without a trade: each is booked at the market's price, left to the config, or refused.
 * The entries are oldest first.
 */
export function withMovements(entries: readonly Entry[], columns: FillColumns, desk: Desk, remarks: Remarks): Entry[] {
  const isSigned = !columns.isSided || entries.some(({ quantity, cancels }) => !cancels && Number(quantity) < 0);
  const traded = new Map<string, number>();
  const settle = (entry: Entry, symbol: string, quantity: number, held: number): Entry | string => {
    const { action, words, timeMs = 0 } = entry;
    const listing = desk.symbols?.listingOf(symbol);
    const refuse = (fault: string): Entry => ({ ...entry, fault });
    if (!listing?.isDerivative && namesOnlyUnderlying(entry, columns))
      return refuse(`the row is of an option, but names only ${symbol}; write the option's own symbol there`);
    const hasExpired = dayOf(timeMs) >= (listing?.expiryDay ?? Number.POSITIVE_INFINITY);
    if (hasExpired && (action === "close" || (entry.price === 0 && !entry.isPlain)))
      return "an expiry, which the option's terms settle";
    if (action === undefined || isSide(action)) return entry;
    if (action === "reinvest") return { ...entry, action: "buy", side: "buy" };
    if (action === "split") {
      if (!desk.symbols) return "a split, which the config must list";
      if (listing?.splitDays.some((day) => Math.abs(day - dayOf(timeMs)) <= SPLIT_DAYS))
        return "a split that the config lists";
      const listIt = `instruments: { ${symbol}: { splits: { ${formatDate(timeMs)}: RATIO } } }`;
      return refuse(
        `${quote(words)} seems to be a split, which the config lacks; add ${listIt} with its ex-date, or if it is none or the prices are adjusted for it, ${SAY_WHICH_WAY}`,
      );
    }
    const bySign = isSigned ? Math.sign(quantity) : 0;
    const byWord = quantity < 0 ? -1 : (DIRECTIONS[action] ?? bySign);
    // The shares that an assignment delivers may have the same word as the option that leaves.
    const closesOption = action === "close" && columns.isSided && (listing?.isDerivative || /\d/.test(symbol));
    const direction = closesOption ? -Math.sign(held) : byWord;
    if (entry.isPlain && direction === Math.sign(quantity)) return entry;
    if (direction === 0) return refuse(`${quote(words)} does not say whether the units came or went; ${SAY_WHICH_WAY}`);
    remarks.note(
      entry,
      `units that ${direction > 0 ? "came" : "went"} without a trade are booked at the market's price, for no profit`,
    );
    const side = direction > 0 ? "buy" : "sell";
    return { ...entry, action: side, side, quantity: Math.abs(quantity), price: undefined };
  };
  return entries.flatMap((entry) => {
    const { portfolio = "", symbol, quantity } = entry;
    if (entry.fault ?? entry.cancels) return [entry];
    if (symbol === undefined || typeof quantity !== "number") return [entry];
    const key = `${portfolio}\n${symbol}`;
    const sum = traded.get(key) ?? 0;
    const held = entry.action === "close" ? sum + (desk.symbols?.heldBy(portfolio, symbol) ?? 0) : 0;
    const settled = settle(entry, symbol, quantity, held);
    if (typeof settled === "string") {
      remarks.passOver(entry, settled);
      return [];
    }
    traded.set(key, sum + (settled.side === "sell" ? -Math.abs(quantity) : Number(settled.quantity)));
    return [settled];
  });
}

/** Booked under that symbol, contracts would pass for shares. */
function namesOnlyUnderlying(entry: Entry, columns: FillColumns): boolean {
  const hasStrike = /[1-9]/.test(textAt(entry, columns.strike) ?? "");
  // The shares that an assignment delivers are described by its option.
  const description = textAt(entry, columns.description) ?? "";
  const isDescribed = description.startsWith(`${entry.symbol} `) && OPTION_TERMS.test(description);
  return !/\d/.test(entry.symbol ?? "") && (hasStrike || isDescribed);
}
