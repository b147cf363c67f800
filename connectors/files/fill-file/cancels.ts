import { remembered } from "../../../src/math/remembered.js";
import { isCancel, isSide } from "./actions.js";
import type { FillColumns } from "./columns.js";
import { type Entry, textAt } from "./entries.js";
import type { Remarks } from "./remarks.js";

const termsOf = ({ portfolio, symbol, quantity, price }: Entry): string =>
  JSON.stringify([portfolio, symbol, Math.abs(Number(quantity)), price]);

/**
 * Turns a broker's rows of cancels into cancels of the earlier trades that they repeat. A trade that is booked again under
 * its old id gets a new one, since a cancel ends an id for good. The entries are oldest first.
 */
export function withCancels(entries: readonly Entry[], columns: FillColumns, remarks: Remarks): readonly Entry[] {
  if (!entries.some(({ action }) => isCancel(action))) return entries;
  const standing = new Map<string, { writtenId?: string; trade: Entry }[]>();
  const timesCancelled = new Map<string | undefined, number>();
  const currentId = (id: string | undefined): string | undefined =>
    timesCancelled.has(id) ? `${id} (${(timesCancelled.get(id) ?? 0) + 1})` : id;
  return entries.map((entry) => {
    if (entry.fault !== undefined || entry.cancels !== undefined) return entry;
    const alike = remembered(standing, termsOf(entry), () => []);
    if (!isCancel(entry.action)) {
      const trade = { ...entry, id: currentId(entry.id) };
      if (isSide(entry.action) || entry.action === "reinvest") alike.push({ writtenId: entry.id, trade });
      return trade;
    }
    const named = textAt(entry, columns.cancelledId) ?? textAt(entry, columns.id);
    const matches = alike.filter(({ trade }) => entry.side === undefined || (trade.side ?? "buy") === entry.side);
    const match = matches.find(({ writtenId }) => writtenId === named) ?? matches.at(-1);
    const ended = match ? match.writtenId : named;
    const target = match?.trade.id ?? currentId(ended);
    if (ended !== undefined) timesCancelled.set(ended, (timesCancelled.get(ended) ?? 0) + 1);
    if (match) alike.splice(alike.indexOf(match), 1);
    const id = `${target ?? entry.id} cancel`;
    if (!match && (target === undefined || entry.quantity !== undefined)) return reversal({ ...entry, id }, remarks);
    remarks.note(entry, "read as the cancel of an earlier trade");
    return { ...entry, id, cancels: target };
  });
}

/** Its trade is from before the file began, and so is in the positions already. */
function reversal(entry: Entry, remarks: Remarks): Entry {
  const { action, side, quantity } = entry;
  // "Cancel" beside "Buy 100" may as well be of an order that never traded.
  const isOfTrade = action !== "cancel" || (side === "buy" && Number(quantity) < 0) || /trade|bust/i.test(entry.words);
  if (side === undefined || !isOfTrade || typeof quantity !== "number") {
    const fault =
      "no earlier row has the trade that it cancels; write the opposite trade, or remove it if nothing was traded";
    return { ...entry, fault };
  }
  remarks.note(
    entry,
    "cancels a trade that no earlier row has, so it is booked as the opposite trade at the same price",
  );
  const opposite = side === "buy" ? "sell" : "buy";
  return { ...entry, action: opposite, side: opposite, quantity: Math.abs(quantity) };
}
