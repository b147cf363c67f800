import type { Notice } from "../../limits/alert.js";
import type { Conditions } from "../../limits/conditions.js";
import { formatTime } from "../../market/time.js";
import { remembered } from "../../math/remembered.js";
import type { Book } from "../../portfolio/book.js";
import { differ, type Holdings } from "../../portfolio/holdings.js";
import type { PendingTrade, Trade } from "../../portfolio/trades.js";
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
    for (const book of books) {
      const { sources = [], isAnswered } = book.missedFills ?? {};
      book.missedFills = { sources: [...new Set([...(isAnswered ? [] : sources), source])], resumedMs };
    }
    this.announce(output);
    return books;
  }

  /**
   * A snapshot from before the source came back may itself lack some fills. One that changes the book confirms it only
   * with its bar.
   * @param addToBlotter Adds the trades to those that are pending.
   */
  receive<T>(trades: readonly Trade[], output: StepOutput, addToBlotter: () => T): T {
    const { books, blotter } = this.parts;
    const answered = trades.flatMap(({ kind, portfolio, timeMs = Number.POSITIVE_INFINITY }) => {
      const { missedFills } = books.named(portfolio);
      return kind === "snapshot" && missedFills && timeMs >= missedFills.resumedMs ? [books.named(portfolio)] : [];
    });
    const held = (): Holdings[] => {
      const pending = answered.length > 0 ? books.preview(blotter.state.pending) : undefined;
      return answered.map((one) => pending?.get(one) ?? one.holdings);
    };
    const before = held();
    const wereWaiting = answered.map((one) => one.missedFills?.isAnswered || this.awaitsCorrection(one));
    const added = addToBlotter();
    for (const [i, after] of held().entries()) {
      const { missedFills } = answered[i];
      const mustWait = missedFills && (wereWaiting[i] || differ(before[i], after));
      answered[i].missedFills = mustWait ? { ...missedFills, isAnswered: true } : undefined;
    }
    this.announce(output);
    return added;
  }

  /** After a bar has taken its trades. */
  settle(): void {
    const { books, blotter } = this.parts;
    for (const book of books.all)
      if (book.missedFills?.isAnswered && !blotter.state.pending.some((trade) => isSnapshotOf(book, trade)))
        book.missedFills = undefined;
  }

  /** The source that the incident is about, if it is one of these. Every shard knows it. */
  sourceOf(incident: string): string | undefined {
    return [...this.conditions.holding(GROUP)].find(([, alert]) => alert.incident === incident)?.[0];
  }

  /** Someone vouches for the positions as they stand. Returns the books that this confirms. */
  acknowledge(source: string, output: StepOutput): Book[] {
    const books = this.unconfirmed().filter(({ missedFills }) => missedFills?.sources.includes(source));
    for (const book of books) {
      const { missedFills } = book;
      if (!missedFills) continue;
      const sources = missedFills.sources.filter((other) => other !== source);
      if (sources.length > 0) book.missedFills = { ...missedFills, sources };
      else book.missedFills = this.awaitsCorrection(book) ? { ...missedFills, isAnswered: true } : undefined;
    }
    this.announce(output);
    return books;
  }

  announce(output: StepOutput): void {
    const namesBySource = new Map<string, string[]>();
    for (const { name, missedFills } of this.unconfirmed())
      for (const source of missedFills?.sources ?? []) remembered(namesBySource, source, () => []).push(name);
    if (namesBySource.size === 0 && this.conditions.holding(GROUP).size === 0) return;
    const notices = new Map([...namesBySource].map(([source, names]) => [source, noticeOf(source, names)]));
    output.alerts(this.conditions.update(GROUP, notices, formatTime(output.atMs)));
  }

  /** A gap must be remembered until a bar has taken a snapshot that changes the book, as that spoils the day's profit. */
  private awaitsCorrection(book: Book): boolean {
    const { books, blotter } = this.parts;
    const { pending } = blotter.state;
    const heldAfter = (trades: readonly PendingTrade[]): Holdings => books.preview(trades).get(book) ?? book.holdings;
    const others = pending.filter((trade) => !isSnapshotOf(book, trade));
    return others.length < pending.length && differ(heldAfter(others), heldAfter(pending));
  }

  private unconfirmed(): Book[] {
    return this.parts.books.all.filter(({ missedFills }) => missedFills && !missedFills.isAnswered);
  }
}

function isSnapshotOf({ name }: Book, { kind, portfolio }: Trade): boolean {
  return kind === "snapshot" && portfolio === name;
}

function noticeOf(source: string, books: readonly string[]): Notice {
  return {
    kind: "data",
    severity: "critical",
    message: `Source ${source} had a gap in which fills may have been missed, so the positions of ${listed(books)} are unconfirmed. Send a snapshot of each book, or check them and acknowledge this`,
  };
}
