import type { News } from "../../../src/pipeline/access.js";
import type { ServedFirm } from "../questions.js";
import { grantedBooks } from "../rights/granted-books.js";
import { type Grant, ofBooks } from "../rights/rights.js";
import { type Reader, tell } from "./reader.js";

/** The readers whose tokens have the same `portfolios`. */
export interface Desk {
  readonly grant: Grant;
  readonly readers: readonly Reader[];
}

/**
 * Passes news on to the readers who may see only some books, in order. It asks which those are after the news has
 * come, so that no event of a new config is judged by the old one's hierarchy.
 */
export class DeskRelay {
  private waiting: { readonly news: News; readonly desks: readonly Desk[] }[] = [];
  private isAsking = false;

  constructor(private readonly firm: ServedFirm) {}

  pass(news: News, desks: readonly Desk[]): void {
    if (desks.length === 0 || (news.events.length === 0 && !news.needsSnapshot)) return;
    this.waiting.push({ news, desks });
    if (!this.isAsking) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isAsking = true;
    while (this.waiting.length > 0) {
      const batches = this.waiting;
      this.waiting = [];
      const grants = [...new Set(batches.flatMap(({ desks }) => desks.map(({ grant }) => grant)))];
      const answer = await grantedBooks(this.firm, grants).catch(() => undefined);
      const booksByGrant = new Map(grants.map((grant, i) => [grant, answer?.[i]]));
      for (const { news, desks } of batches) {
        for (const { grant, readers } of desks) {
          const books = booksByGrant.get(grant);
          // Where no engine can say which they are, a snapshot takes the place of the events.
          tell(readers, books ? { ...news, events: ofBooks(books, news.events) } : { events: [], needsSnapshot: true });
        }
      }
    }
    this.isAsking = false;
  }
}
