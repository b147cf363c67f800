import { quoteAll } from "../wording.js";
import { type Entry, heldBy, securityOf } from "./entries.js";

/** A fund that holds several markets has tickers such as SAN, which is Santander in Madrid and Sanofi in Paris. */
export function namesakeNotes(entries: readonly Entry[]): string[] {
  const shared = heldBy(entries, securityOf).filter((lots) => {
    const differIn = (field: "code" | "currency" | "description" | "price"): boolean =>
      new Set(lots.map((lot) => lot[field]).filter(Boolean)).size > 1;
    return (
      lots.length > 1 && (differIn("code") || differIn("currency") || (differIn("description") && differIn("price")))
    );
  });
  if (shared.length === 0) return [];
  const symbols = quoteAll(shared.map(([lot]) => securityOf(lot)));
  return [
    `Rows that differ in their code, currency or name are added up under ${symbols}; if they are different securities, give each a symbol of its own.`,
  ];
}
