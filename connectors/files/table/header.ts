import { isDateText } from "./date-spellings.js";
import { roleOf } from "./headings.js";
import { isNumeric } from "./number-spellings.js";
import { isFilled, isUnsplit, type Row } from "./rows.js";

export interface Head {
  readonly header: Row | undefined;
  /** The rows above the data: titles, the header, and further rows of names or units. */
  readonly rows: readonly Row[];
}

const hasNumber = ({ cells }: Row): boolean => cells.some(isNumeric);
const dateColumn = ({ cells }: Row): number => cells.findIndex(isDateText);
const holdsValues = (row: Row): boolean => hasNumber(row) || dateColumn(row) >= 0;

export function findHead(sample: readonly Row[]): Head {
  let best = -1;
  const end = searchEnd(sample);
  for (let index = 0; index < end; index++) {
    if (!canBeHeader(sample[index], sample[index + 1])) continue;
    const isRepeat = best >= 0 && sample[index].cells.join() === sample[best].cells.join();
    if (best < 0 || (!isRepeat && score(sample[index]) >= score(sample[best]))) best = index;
  }
  const start = sample.findIndex((row, index) => index > best && startsData(row, sample[best]));
  return { header: sample[best], rows: start < 0 ? sample : sample.slice(0, start) };
}

/** No header is sought below two rows of dated numbers, nor among the footers. */
function searchEnd(sample: readonly Row[]): number {
  const isDated = (row: Row, column: number): boolean => column >= 0 && dateColumn(row) === column && hasNumber(row);
  const body = sample.findIndex(
    (row, index) => index > 0 && isDated(row, dateColumn(row)) && isDated(sample[index - 1], dateColumn(row)),
  );
  if (body >= 0) return body;
  const last = sample.findLastIndex(holdsValues);
  return last < 0 ? sample.length : last;
}

function canBeHeader(row: Row, next: Row | undefined): boolean {
  const filled = row.cells.filter(isFilled);
  if (dateColumn(row) >= 0 || filled.length < (row.cells[0] === "" ? 1 : 2)) return false;
  if (!hasNumber(row)) return true;
  // Tickers are numbers in Tokyo, Shanghai and elsewhere.
  const headsDates = (row.cells[0] === "" || roleOf(row.cells[0]) === "time") && next && dateColumn(next) === 0;
  return Boolean(headsDates) && filled.filter(isNumeric).every((cell) => /^\d+$/.test(String(cell)));
}

/** A title has fewer cells than the header, and a row of units or groups has fewer known and distinct names. */
function score({ cells }: Row): number {
  const roles = new Set(cells.map(roleOf).filter((role) => role !== undefined));
  return new Set(cells.filter(isFilled)).size + 2 * roles.size + (roles.has("time") ? 1 : 0);
}

function startsData(row: Row, header: Row | undefined): boolean {
  if (header === undefined) return hasNumber(row) && row.cells.filter(isFilled).length > 1;
  return holdsValues(row) || isUnsplit(row, header.cells.length);
}
