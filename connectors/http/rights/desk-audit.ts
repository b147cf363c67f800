import { setImmediate as nextTurn } from "node:timers/promises";
import type { AuditTrail, NumberedAuditRecord } from "../../../src/pipeline/access.js";

const PAGE_RECORDS = 1000;
/** A desk's lines may be few among the firm's, and the search for its newest must end. */
const MAX_EXTRA_PAGES = 10;

/** The lines of the audit trail that are about some books. They keep the firm's numbers. */
export class DeskAudit implements AuditTrail {
  private constructor(
    private readonly whole: AuditTrail,
    private readonly books: ReadonlySet<string>,
    private readonly last: number,
  ) {}

  /** It ends where the trail did before the books were asked for, so no line is newer than the rights. */
  static async of(whole: AuditTrail, booksNow: () => Promise<ReadonlySet<string>>): Promise<DeskAudit> {
    const last = await whole.end();
    return new DeskAudit(whole, await booksNow(), last);
  }

  after(number: number, limit: number): Promise<NumberedAuditRecord[]> {
    return this.between(number, this.last, limit);
  }

  async end(): Promise<number> {
    return this.last;
  }

  /** The number after which the desk's newest `count` lines stand, or as many as a bounded search finds. */
  async beforeNewest(count: number): Promise<number> {
    const floor = Math.max(0, this.last - count - MAX_EXTRA_PAGES * PAGE_RECORDS);
    let wanted = count;
    for (let end = this.last; end > floor; end -= PAGE_RECORDS) {
      const own = await this.between(Math.max(floor, end - PAGE_RECORDS), end, PAGE_RECORDS);
      if (own.length >= wanted) return own[own.length - wanted].number - 1;
      wanted -= own.length;
    }
    return floor;
  }

  private async between(after: number, through: number, limit: number): Promise<NumberedAuditRecord[]> {
    const found: NumberedAuditRecord[] = [];
    for (let from = after; from < through && found.length < limit; await nextTurn()) {
      const page = await this.whole.after(from, PAGE_RECORDS);
      found.push(...page.filter((line) => line.number <= through && this.shows(line)));
      from = page.at(-1)?.number ?? through;
    }
    return found.slice(0, limit);
  }

  /** A line that is damaged may have been the desk's. */
  private shows({ portfolio, action }: NumberedAuditRecord): boolean {
    return portfolio === undefined ? action === "damaged" : this.books.has(portfolio);
  }
}
