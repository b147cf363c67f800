import { type FileKind, kindOfTable } from "../../kinds.js";
import { SAMPLE_ROWS } from "../../limits.js";
import { namesHoldings } from "../../position-file/headings.js";
import { TITLES } from "../../vendors/statements.js";
import { findHead } from "../header.js";
import type { Block, Row } from "../rows.js";
import { sectionsOf } from "./sections.js";
import { stackedBlocks } from "./stacked.js";

/** One of the tables in a file. */
export interface Part extends Block {
  readonly sheet: string | undefined;
  /** A section of a statement that marks its rows. */
  readonly isSection: boolean;
  readonly header: readonly string[];
  readonly line: number;
  /** The rows below the head. */
  readonly body: readonly Row[];
  /** Undefined if the table could be of any kind. */
  readonly kind: FileKind | "other" | undefined;
}

/** The tables that hold data, in the rows of a text file or of one sheet. */
export function partsOf(rows: readonly Row[], sheet?: string): Part[] {
  const sections = sectionsOf(rows);
  const isSection = sections !== undefined;
  const blocks = sections ?? stackedBlocks(rows);
  return blocks.flatMap((block) => {
    const head = findHead(block.rows.slice(0, SAMPLE_ROWS));
    const body = block.rows.slice(head.rows.length);
    if (body.length === 0) return [];
    const header = (head.header?.cells ?? []).map(String);
    const titles = namesHoldings(header) ? [block.title ?? "", sheet ?? ""] : [];
    const named = TITLES.find(([words]) => titles.some((title) => words.test(title)))?.[1];
    // A statement has many sections of symbols and quantities, and only the names tell them apart.
    const kind = named ?? (isSection ? "other" : kindOfTable(header, body.slice(0, SAMPLE_ROWS)));
    return [
      {
        ...block,
        sheet,
        isSection,
        header,
        line: (isSection ? block.rows[0] : (head.header ?? body[0])).line,
        body,
        kind,
      },
    ];
  });
}

export function nameOf({ sheet, title }: Part): string | undefined {
  return title ?? sheet;
}
