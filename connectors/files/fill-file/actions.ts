import { plainHeading } from "../table/headings.js";
import type { Cell } from "../table/rows.js";
import { CANCELLING_WORD, LEADING_WORDS, TRADE_WORDS } from "../vendors/trade-words.js";

export type Action = keyof typeof TRADE_WORDS;

const PHRASES = new Map(
  (Object.keys(TRADE_WORDS) as Action[]).flatMap((action) =>
    TRADE_WORDS[action].split(",").map((phrase) => [plainHeading(phrase), action] as const),
  ),
);
const LEADING = new Set(LEADING_WORDS.split(" "));
const MOST_WORDS = 6;

/** Only the start of a cell counts, for the rest may be a name such as Best Buy. */
export function actionOf(cell: Cell): Action | undefined {
  const words = String(cell)
    .split(/[^\p{L}\p{M}\p{N}]+/u, MOST_WORDS)
    .map(plainHeading)
    .filter((word) => word !== "");
  return actionOfWords(words);
}

function actionOfWords(words: readonly string[]): Action | undefined {
  const starts = words.map((_, i) => words.slice(0, words.length - i).join(""));
  const phrase = [`${starts[0]}$`, ...starts].find((start) => PHRASES.has(start));
  if (phrase === undefined) return LEADING.has(words[0]) ? actionOfWords(words.slice(1)) : undefined;
  const action = PHRASES.get(phrase);
  const rest = words.slice(words.length - Math.max(0, starts.indexOf(phrase)));
  const next = rest.findIndex((word) => !LEADING.has(word));
  if (!isSide(action) || !CANCELLING_WORD.test(rest[next] ?? "")) return action;
  // "Buy Limit Cancelled" may be of an order, which must not be booked as the opposite trade.
  return next > 0 ? "cancel" : action === "buy" ? "cancelBuy" : "cancelSell";
}

/** The sides of a desk's own file, as `plainHeading` leaves them. */
export const PLAIN_SIDE = /^(?:long|l|buy|b|bought|bot|kauf|short|s|sell|sold|sld|sellshort|shortsell|ss|verkauf)$/;

export const isSide = (action: Action | undefined): action is "buy" | "sell" => action === "buy" || action === "sell";
export const isCancel = (action: Action | undefined): boolean => action?.startsWith("cancel") === true;

/** Long and short may be said of the position, whichever way the trade went. */
export function saysBuyOrSell(cell: Cell): boolean {
  return isSide(actionOf(cell)) && !/^(?:long|short|l|s)$/i.test(String(cell));
}

export interface Said {
  readonly action: Action | undefined;
  /** For a cancel, that of the trade which it cancels. */
  readonly side: "buy" | "sell" | undefined;
  /** The cell that says so, or else the first that is filled. */
  readonly words: string;
}

/** What a row is, by its cells in the columns that may say so, the likeliest first. */
export function saidBy(cells: readonly string[]): Said {
  const filled = cells.filter((cell) => cell !== "");
  // A later column gives no side: beside an unknown action, Short is a type of account.
  const actions = filled.map(actionOf).map((action, i) => (i > 0 && isSide(action) ? undefined : action));
  const telling = [
    actions.findIndex((action) => isCancel(action) || action === "split"),
    actions.findIndex((action) => action !== undefined),
  ].find((i) => i >= 0);
  const sideOfCancel = actions.includes("cancelBuy") ? "buy" : actions.includes("cancelSell") ? "sell" : undefined;
  return {
    action: actions[telling ?? 0],
    side: sideOfCancel ?? actions.find(isSide),
    words: filled[telling ?? 0] ?? "",
  };
}
