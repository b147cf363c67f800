import { SUMMING_ACCOUNT } from "../vendors/statements.js";
import { quote } from "../wording.js";
import type { PositionColumns } from "./columns.js";
import { accountOf, type Entry, heldBy, securityOf } from "./entries.js";
import { isClose, sumOf } from "./summaries.js";

/** Leaves out an account such as "All accounts", if each of its holdings is the sum of the other accounts'. */
export function withoutSumOfAccounts(
  entries: readonly Entry[],
  columns: PositionColumns,
): { entries: readonly Entry[]; notes: string[] } {
  const isSumming = (entry: Entry): boolean => SUMMING_ACCOUNT.test(accountOf(entry, columns));
  const holdings = heldBy(entries, securityOf)
    .map((lots) => ({ sums: lots.filter(isSumming), parts: lots.filter((lot) => !isSumming(lot)) }))
    .filter(({ sums }) => sums.length > 0);
  if (!holdings.some(({ parts }) => parts.length > 0)) return { entries, notes: [] };
  const name = quote(accountOf(holdings[0].sums[0], columns));
  if (!holdings.every(({ sums, parts }) => isClose(sumOf(sums), sumOf(parts))))
    return { entries, notes: [`${name} is read as an account of its own; if it repeats the others, remove its rows.`] };
  return {
    entries: entries.filter((entry) => !isSumming(entry)),
    notes: [`The rows of ${name} are passed over, as they are the sum of the other accounts.`],
  };
}
