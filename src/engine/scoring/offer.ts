import type { Stamp } from "../events.js";
import type { EngineParts } from "../parts.js";
import type { ModelRanking } from "./model-ranking.js";

/** Offers every model's figure of one book and horizon for scoring. Live bars and those of history both come here. */
export function offerFigures({ models }: EngineParts, ranking: ModelRanking, stamp: Stamp): void {
  ranking.offer(({ runner, book, horizon }) => models.figure(runner, book.holdings, horizon, book), stamp);
}
