import type { Notice } from "../../limits/alert.js";
import type { Conditions } from "../../limits/conditions.js";
import { formatTime } from "../../market/time.js";
import type { Book } from "../../portfolio/book.js";
import type { Trade } from "../../portfolio/trades.js";
import { listed } from "../../wording.js";
import type { FillGap } from "../inputs.js";
import type { EngineParts } from "../parts.js";
import type { StepOutput } from "../step-output.js";

const GROUP = "fill gap";

/** Keeps books unconfirmed after fills may have been missed, until a snapshot or a person says what they hold. */
export class FillGaps {
  constructor(
    private readonly parts: EngineParts,
    private readonly conditions: Conditions,
  ) {}

  /** Returns the books that it puts in doubt. */
  open({ source, portfolios, resumedMs }: FillGap, output: StepOutput): Book[] {
    // A parent with no positions of its own is taken to be traded only through its children.
    const isTraded = ({ name, composition, own, children }: Book): boolean =>
      composition.kind === "units" && (portfolios?.includes(name) ?? (own.length > 0 || children.length === 0));
    const books = this.parts.books.all.filter(isTraded);
    for (const book of books) book.missedFills = { source, resumedMs };
    this.announce(output);
    return books;
  }

  /** A snapshot from before the source came back may itself lack some fills. */
  noteTrades(trades: readonly Trade[], output: StepOutput): void {
    for (const { kind, portfolio, timeMs = Number.POSITIVE_INFINITY } of trades) {
      const missed = kind === "snapshot" ? this.parts.books.named(portfolio).missedFills : undefined;
      if (missed && timeMs >= missed.resumedMs) missed.isAnswered = true;
    }
    this.announce(output);
  }

  /** After a bar has taken its trades. */
  settle(): void {
    const { books, blotter } = this.parts;
    for (const book of books.all) {
      if (!book.missedFills?.isAnswered) continue;
      if (!blotter.state.pending.some(({ kind, portfolio }) => kind === "snapshot" && portfolio === book.name))
        book.missedFills = undefined;
    }
  }

  /** The source that the incident is about, if it is one of these. Every shard knows it. */
  sourceOf(incident: string): string | undefined {
    return [...this.conditions.holding(GROUP)].find(([, alert]) => alert.incident === incident)?.[0];
  }

  /** Someone vouches for the positions as they stand. Returns the books that this confirms. */
  acknowledge(source: string, output: StepOutput): Book[] {
    const books = this.unconfirmed().filter(({ missedFills }) => missedFills?.source === source);
    for (const book of books) book.missedFills = undefined;
    this.announce(output);
    return books;
  }

  announce(output: StepOutput): void {
    const namesBySource = new Map<string, string[]>();
    for (const { name, missedFills } of this.unconfirmed())
      if (missedFills) namesBySource.set(missedFills.source, [...(namesBySource.get(missedFills.source) ?? []), name]);
    if (namesBySource.size === 0 && this.conditions.holding(GROUP).size === 0) return;
    const notices = new Map([...namesBySource].map(([source, names]) => [source, noticeOf(source, names)]));
    output.alerts(this.conditions.update(GROUP, notices, formatTime(output.atMs)));
  }

  private unconfirmed(): Book[] {
    return this.parts.books.all.filter(({ missedFills }) => missedFills && !missedFills.isAnswered);
  }
}

function noticeOf(source: string, books: readonly string[]): Notice {
  return {
    kind: "data",
    severity: "critical",
    message: `Source ${source} had a gap in which fills may have been missed, so the positions of ${listed(books)} are unconfirmed. Send a snapshot of each book, or check them and acknowledge this`,
  };
}
