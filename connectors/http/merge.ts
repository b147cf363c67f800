import type { IncidentReport } from "../../src/engine/queries/reports.js";
import { compareText } from "../../src/portfolio/holdings.js";

// Lists from several shards, in the order that a single monitor would give.

export function byPortfolio<T extends { readonly portfolio: string }>(lists: readonly (readonly T[])[]): T[] {
  return lists.flat().sort((a, b) => compareText(a.portfolio, b.portfolio));
}

export function openThenNewest<T extends Pick<IncidentReport, "opened"> & { readonly resolved?: string }>(
  lists: readonly (readonly T[])[],
): T[] {
  const isClosed = ({ resolved }: T): number => Number(resolved !== undefined);
  return lists
    .flat()
    .sort((a, b) => isClosed(a) - isClosed(b) || compareText(b.resolved ?? b.opened, a.resolved ?? a.opened));
}
