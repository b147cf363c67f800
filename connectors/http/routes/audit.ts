import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { stringify } from "csv-stringify/sync";
import { z } from "zod";
import type { AuditTrail, NumberedAuditRecord } from "../../../src/pipeline/access.js";
import { DeskAudit } from "../rights/desk-audit.js";
import { grantedBooks } from "../rights/granted-books.js";
import { API, localRoute, Reply, type Route } from "../route.js";
import { time } from "../shapes.js";

const PAGE_RECORDS = 1000;

const record = z.object({
  number: z.int(),
  at: time,
  actor: z.string(),
  action: z.string(),
  subject: z.string(),
  detail: z.string(),
  portfolio: z.string().optional().describe("The book that it is about. The CSV has no such column"),
});

export const AUDIT_ROUTES: readonly Route[] = [
  localRoute({
    name: "getAudit",
    method: "GET",
    path: `${API}/audit`,
    summary: "The audit trail, oldest first: a page of it as JSON, or all of it as CSV",
    access: ["read"],
    kind: "computation",
    query: z
      .strictObject({
        after: z.coerce.number().int().min(0).default(0),
        limit: z.coerce.number().int().min(1).max(PAGE_RECORDS).optional(),
        last: z.coerce.number().int().min(1).optional().describe("Only the records with the highest so many numbers"),
        format: z.enum(["json", "csv"]).default("json"),
      })
      .refine(({ format, limit }) => format === "json" || limit === undefined, {
        path: ["limit"],
        message: "does not apply to CSV, which is never cut short",
      }),
    response: z.object({
      records: z.array(record),
      next: z.int().optional().describe("The value of after for the next page; absent on the last"),
    }),
    produces: ["text/csv"],
    async answer({ firm: { audit }, query: { last, ...query } }) {
      return linesOf(audit, query, last === undefined ? 0 : (await audit.end()) - last);
    },
    async scope({ firm, query: { last, ...query } }, grant) {
      const audit = await DeskAudit.of(firm.audit, async () => (await grantedBooks(firm, [grant]))[0]);
      return linesOf(audit, query, last === undefined ? 0 : await audit.beforeNewest(last));
    },
  }),
];

/** @param floor No line up to this number is wanted, whatever the query says. */
async function linesOf(
  audit: AuditTrail,
  { limit = PAGE_RECORDS, format, ...query }: { after: number; limit?: number; format: "json" | "csv" },
  floor: number,
): Promise<Reply | { records: NumberedAuditRecord[]; next: number | undefined }> {
  const after = Math.max(query.after, floor);
  if (format === "csv") {
    return new Reply(Readable.from(csvPages(audit, after), { objectMode: false }), {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": 'attachment; filename="tailwatch-audit.csv"',
    });
  }
  const records = await audit.after(after, limit + 1);
  return { records: records.slice(0, limit), next: records.length > limit ? records[limit - 1].number : undefined };
}

/** Where a formula could start. A spreadsheet set to another separator also starts cells in the middle of ours. */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;

async function* csvPages(audit: AuditTrail, after: number): AsyncGenerator<string> {
  const columns = record.omit({ portfolio: true }).keyof().options;
  const cast = { string: (cell: string): string => cell.replace(FORMULA_START, "'") };
  yield stringify([columns], { bom: true, record_delimiter: "windows" });
  let page = await audit.after(after, PAGE_RECORDS);
  while (page.length > 0) {
    yield stringify(page, { columns, cast, quoted_string: true, escape_formulas: true, record_delimiter: "windows" });
    await nextTurn();
    page = await audit.after(page[page.length - 1].number, PAGE_RECORDS);
  }
}
