import type { FileKind } from "../../kinds.js";
import { symbolColumns } from "../../position-file/headings.js";
import { ACCOUNT_TITLE, CLASS_TITLE, SIDE_TITLE, SUMMING_TITLE } from "../../vendors/statements.js";
import { columnsOf, isTotalLabel, plainHeading } from "../headings.js";
import { isNumeric } from "../number-spellings.js";
import { isMissing } from "../rows.js";
import { nameOf, type Part } from "./parts.js";

const TICKER = /^[A-Z\d^][A-Z\d.=/^-]{0,11}(?: [A-Z]{1,2})?(?: (?:Equity|Index|Curncy|Comdty))?$/;
const DATE =
  /\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}|\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d[\d, ]*/i;
const PAGE = /^page \d|\bcontinued\b/i;

const headingsOf = ({ header }: Part): string[] => header.map(plainHeading).filter((heading) => heading !== "");
const areAlike = (values: readonly unknown[]): boolean => new Set(values).size <= 1;
const areDistinct = (values: readonly unknown[]): boolean => new Set(values).size === values.length;

/** Whether the rows are one table whose header is merely repeated, as where files or pages were joined. */
export function areOneTable(parts: readonly Part[], kind: FileKind): boolean {
  if (parts.some(({ isSection }) => isSection) || !areAlike(parts.map(({ header, sheet }) => `${sheet} ${header}`)))
    return false;
  if (kind === "prices")
    return !areOfSymbols(parts) || areDisjoint(parts, ({ header }) => columnsOf(header, "time")[0]);
  return parts.slice(1).every(({ title }) => title === undefined || title === parts[0].title || PAGE.test(title));
}

/** Tables of one symbol's prices each, which only their titles name. */
export function areOfSymbols(parts: readonly Part[]): boolean {
  const isOfOne = ({ header }: Part): boolean =>
    columnsOf(header, "symbol").length === 0 &&
    (["close", "price", "adjustedClose", "bid"] as const).some((role) => columnsOf(header, role).length > 0);
  const names = parts.map((part) => symbolOf(part) ?? "");
  return parts.every(isOfOne) && areDistinct(names) && !names.includes("");
}

/** A year is no ticker. */
export function symbolOf({ title, sheet }: Part): string | undefined {
  return [title, sheet].find((name) => name !== undefined && TICKER.test(name) && !/^(?:19|20)\d\d$/.test(name));
}

/** Whether tables of one kind are parts of a whole, and not the same thing on several days or in more detail. */
export function belongTogether(parts: readonly Part[], kind: FileKind): boolean {
  const names = parts.map((part) => nameOf(part) ?? "");
  const isOneSheet = areAlike(parts.map(({ sheet }) => sheet));
  const haveSameColumns = areAlike(parts.map((part) => headingsOf(part).sort().join()));
  if (parts.every(({ isSection }) => isSection)) return true;
  if (kind === "forecasts") return isOneSheet && haveSameColumns && areAlike(names);
  if (kind === "prices") return isOneSheet && haveSameColumns;
  // The first title may be that of the whole file.
  if (names.slice(isOneSheet ? 1 : 0).some((name) => SUMMING_TITLE.test(name))) return false;
  const dates = names.flatMap((name) => DATE.exec(name)?.[0] ?? []);
  if (kind === "positions" && !areAlike(dates)) return false;
  const areNamedParts = names.every((name) =>
    [ACCOUNT_TITLE, CLASS_TITLE, SIDE_TITLE].some((words) => words.test(name)),
  );
  if (areNamedParts && (isOneSheet || areDistinct(names)) && !SUMMING_TITLE.test(names[0])) return true;
  if (areDisjoint(parts, ({ header }) => columnsOf(header, "portfolio")[0])) return true;
  if (!isOneSheet) return false;
  return kind === "fills" ? haveSameColumns : areDisjoint(parts, ({ header }) => symbolColumns(header)[0]);
}

/** Whether every table has the column, and no value of it is in two of them. */
function areDisjoint(parts: readonly Part[], columnOf: (part: Part) => number | undefined): boolean {
  const columns = parts.map(columnOf);
  const values = parts.flatMap(({ body }, index) => {
    const cells = body.filter((row) => row.cells.some(isNumeric)).map((row) => row.cells[columns[index] ?? 0]);
    return [...new Set(cells)].filter((cell) => !isMissing(cell) && !isTotalLabel(cell) && !/^cash\b/i.test(`${cell}`));
  });
  return !columns.includes(undefined) && areDistinct(values);
}
