import { type Lapse, lapseOf } from "../../figures/lapses.js";
import { type FigureStatus, withDoubtedJump, withMissedFills, withOutage } from "../../figures/status.js";
import type { Book } from "../../portfolio/book.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { EngineParts } from "../parts.js";
import { currentHoldings } from "./portfolios.js";

/** Adds what is known of the feeds at this moment to a figure's own status. It serves one query. */
export class ServedStatus {
  private holdingsOf: ((book: Book) => Holdings) | undefined;

  constructor(
    private readonly parts: EngineParts,
    readonly lapses: readonly Lapse[],
  ) {}

  /**
   * @param holdings Those that the figure is of, if not what the book holds now.
   * @param part Those among them whose prices it rests on, if not all.
   */
  of<T extends FigureStatus>(figure: T, book: Book, holdings?: Holdings, part: Holdings | undefined = holdings): T {
    const isPreviewed = holdings ? holdings !== book.holdings : true;
    const confirmed = withMissedFills(figure, book.unconfirmedBy(isPreviewed));
    const jump = this.parts.models.doubtedJumpOf(() => part ?? this.current(book));
    return withOutage(withDoubtedJump(confirmed, jump), this.whyStale(book, part));
  }

  whyStale(book: Book, holdings?: Holdings): string | undefined {
    return lapseOf(this.lapses, book, () => holdings ?? this.current(book));
  }

  private current(book: Book): Holdings {
    this.holdingsOf ??= currentHoldings(this.parts);
    return this.holdingsOf(book);
  }
}
