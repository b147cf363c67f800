import { SAMPLE_ROWS } from "../../limits.js";
import { SECTION_MARKERS } from "../../vendors/statements.js";
import type { Block, Cell, Row } from "../rows.js";

const MARKER_CELLS = 2;

/** The sections of a statement that marks its rows, without the marks. Undefined for any other file. */
export function sectionsOf(rows: readonly Row[]): Block[] | undefined {
  const first = rows.slice(0, SAMPLE_ROWS);
  const markers = SECTION_MARKERS.find(({ markerColumn, nameColumn, header, data }) =>
    first.some(
      ({ cells }, i) =>
        cells[markerColumn] === data &&
        first[i - 1]?.cells[markerColumn] === header &&
        first[i - 1].cells[nameColumn] === cells[nameColumn],
    ),
  );
  if (!markers) return undefined;
  const sections: { title: string; rows: Row[] }[] = [];
  for (const { line, cells } of rows) {
    const marker: Cell = cells[markers.markerColumn];
    const title = String(cells[markers.nameColumn]);
    if (marker === markers.header) sections.push({ title, rows: [] });
    else if (marker !== markers.data) continue;
    sections.findLast((section) => section.title === title)?.rows.push({ line, cells: cells.slice(MARKER_CELLS) });
  }
  return sections;
}
