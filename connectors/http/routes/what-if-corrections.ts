// The lead shard of a cluster answers every what-if, but only a book's own shard knows its outcomes.
import type { BookCorrection } from "../../../src/engine/queries/reports.js";
import { type Inquiry, inquire, published, type Request, type ServedFirm } from "../questions.js";

/** Those of the given books, and of the books above them, whose corrections the lead lacks. */
const BOOKS_ELSEWHERE: Inquiry<string[]> = {
  name: "booksCorrectedElsewhere",
  answeredBy: "lead",
  answer: ({ monitor, body }) => monitor.engine?.booksCorrectedElsewhere(body as string[]) ?? [],
  scope: ({ monitor, body, rights }) =>
    published(monitor)
      .booksCorrectedElsewhere((body as string[]).filter((name) => rights.has(name)))
      .filter((name) => rights.has(name)),
};

const CORRECTIONS: Inquiry<BookCorrection[]> = {
  name: "corrections",
  answeredBy: "owners",
  answer: ({ monitor, query }) => published(monitor).corrections((query as { portfolio: string }).portfolio),
  scope: ({ monitor, query, rights }) =>
    rights.own(published(monitor).corrections((query as { portfolio: string }).portfolio)),
};

export const CORRECTION_INQUIRIES: readonly Inquiry[] = [BOOKS_ELSEWHERE, CORRECTIONS];

/** The corrections that the lead needs for a what-if on these books. A single process needs none. */
export async function gatherCorrections(
  firm: ServedFirm,
  request: Request,
  portfolios: readonly string[],
): Promise<BookCorrection[]> {
  const elsewhere = await inquire(firm, BOOKS_ELSEWHERE, { ...request, query: {}, body: portfolios });
  const asked = elsewhere.map((portfolio) =>
    inquire(firm, CORRECTIONS, { ...request, query: { portfolio }, body: undefined }),
  );
  return (await Promise.all(asked)).flat();
}
