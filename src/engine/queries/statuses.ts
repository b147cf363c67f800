import { BEFORE_FIRST_BAR, type FigureStatus, type Status, withOutage } from "../../figures/status.js";
import type { RiskEvent } from "../events.js";
import type { EngineParts } from "../parts.js";
import type { ServedStatus } from "./served-status.js";

export interface BookStatus {
  readonly portfolio: string;
  readonly model: string;
  /** `ok` only if the figure at every confidence and horizon is. */
  readonly status: Status;
}

export function bookStatuses(
  { ownBooks, definition }: EngineParts,
  published: ReadonlyMap<string, readonly RiskEvent[]>,
  served: ServedStatus,
): BookStatus[] {
  return ownBooks.flatMap((book) =>
    definition.models.map(({ name: model }) => {
      const portfolio = book.name;
      const figures: FigureStatus[] = published.get(portfolio)?.filter((figure) => figure.model === model) ?? [];
      const worst = figures.find(({ status }) => status !== "ok") ?? figures.at(0) ?? BEFORE_FIRST_BAR;
      return { portfolio, model, status: withOutage(worst, served.whyStale(book)).status };
    }),
  );
}
