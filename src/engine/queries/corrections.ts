import type { EngineParts } from "../parts.js";

/** What one model's losses for one book are multiplied by. */
export interface BookCorrection {
  readonly portfolio: string;
  readonly model: string;
  readonly factor: number;
}

export function correctionsOf({ books, corrections }: EngineParts, portfolio: string): BookCorrection[] {
  return (corrections.get(books.named(portfolio)) ?? []).map(({ runner, factor }) => ({
    portfolio,
    model: runner.definition.name,
    factor,
  }));
}

/** Among the given books and those above them. A name that is no book's is left for the what-if to refuse. */
export function booksCorrectedElsewhere(parts: EngineParts, portfolios: readonly string[]): string[] {
  if (parts.learners.length === 0) return [];
  const touched = new Set(parts.books.all.flatMap((book) => (portfolios.includes(book.name) ? book.lineage : [])));
  return [...touched].filter((book) => !parts.corrections.has(book)).map(({ name }) => name);
}

/** They reach no event, as this shard publishes nothing that rests on those books' figures. */
export function borrowCorrections(
  { books, corrections, models }: EngineParts,
  borrowed: readonly BookCorrection[],
): void {
  for (const { portfolio, model, factor } of borrowed)
    if (!corrections.has(books.named(portfolio))) models.correct(models.named(model), portfolio, factor);
}
