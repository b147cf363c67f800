import { namesHoldings } from "../../position-file/headings.js";
import { isDateText } from "../date-spellings.js";
import { isTotalLabel, roleOf } from "../headings.js";
import { isNumeric } from "../number-spellings.js";
import { type Block, type Cell, isFilled, isMissing, type Row } from "../rows.js";

const isValue = (cell: Cell): boolean => isNumeric(cell) || isDateText(cell);
const filledIn = ({ cells }: Row): Cell[] => cells.filter(isFilled);
const widthOf = ({ cells }: Row): number => cells.findLastIndex(isFilled) + 1;
export const isData = (row: Row): boolean => row.cells.some(isValue) && titleIn(row) === undefined;

/** Cuts the rows wherever another header begins another table. */
export function stackedBlocks(rows: readonly Row[]): Block[] {
  const blocks: Block[] = [];
  let start = 0;
  let title: string | undefined;
  let header: Row | undefined;
  let lastData = -1;
  let firstData: Row | undefined;
  for (const [index, row] of rows.entries()) {
    if (isData(row)) {
      firstData ??= row;
      lastData = index;
      continue;
    }
    if (!mayBeHeader(row)) continue;
    const above = rows[index - 1];
    const ownTitle = above && titleIn(above);
    const isSetOff = above !== undefined && (ownTitle !== undefined || row.line > above.line + 1);
    const isSure = isSureHeader(row);
    const isNew = firstData
      ? isSure || (isSetOff && headsOtherRows(row, rows[index + 1], firstData))
      : isSetOff && header !== undefined && isSureHeader(header) && ownTitle !== undefined;
    if (isNew) {
      const cut = ownTitle === undefined ? headStart(rows, index, lastData) : index - 1;
      blocks.push({ title, rows: rows.slice(start, cut) });
      [start, firstData, title] = [cut, undefined, ownTitle];
    } else if (firstData) continue;
    else if (isSure || header === undefined) title = ownTitle ?? title;
    header = row;
  }
  return [...blocks, { title, rows: rows.slice(start) }];
}

function mayBeHeader(row: Row): boolean {
  const filled = filledIn(row);
  return filled.length > 1 && titleIn(row) === undefined && !filled.some(isMissing) && !isTotalLabel(filled[0]);
}

/** T and DAY are tickers too. */
function isSureHeader({ cells }: Row): boolean {
  const isTime = (cell: Cell): boolean => String(cell).length > 3 && roleOf(cell) === "time";
  return cells.some(isTime) || namesHoldings(cells.map(String));
}

/** A damaged row must not pass for a header, for the rows below it would be lost as another table. */
function headsOtherRows(row: Row, next: Row | undefined, data: Row): boolean {
  if (next === undefined || !isData(next) || widthOf(next) > widthOf(row)) return false;
  const differs = (cell: Cell, column: number): boolean =>
    !isMissing(cell) && !isMissing(data.cells[column]) && isValue(cell) !== isValue(data.cells[column]);
  return next.cells.some(differs) || (widthOf(row) === widthOf(next) && widthOf(row) !== widthOf(data));
}

/** Rows of names that are set off from the table above, and touch the header, are part of its head. */
function headStart(rows: readonly Row[], header: number, lastData: number): number {
  for (let index = header; index > lastData; index--) if (rows[index].line > rows[index - 1].line + 1) return index;
  return header;
}

const LABEL = /^(?:(?:account|portfolio|fund|book)(?: name| number| no\.?)?:?|(?:ticker|symbol|security):)$/i;

/** A lone cell, or a label and its value, as in "Account:,12345". */
function titleIn(row: Row): string | undefined {
  const [first, second, third] = filledIn(row).map(String);
  if (second === undefined) return isNumeric(first ?? "") && row.cells[0] === "" ? undefined : first;
  const isLabelled = third === undefined && LABEL.test(first) && roleOf(second) === undefined;
  if (!isLabelled) return undefined;
  return /^(?:ticker|symbol|security)/i.test(first) ? second : `${first.replace(/:$/, "")}: ${second}`;
}
