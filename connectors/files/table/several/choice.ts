import type { FileFormat } from "../../../../src/config/connectors.js";
import { InputError } from "../../../../src/errors.js";
import type { FileKind } from "../../kinds.js";
import { namesHoldings } from "../../position-file/headings.js";
import { quote, quoteAll, settleWith } from "../../wording.js";
import { columnsOf } from "../headings.js";
import { belongTogether } from "./kinship.js";
import { nameOf, type Part } from "./parts.js";

export interface Choice {
  readonly chosen: readonly Part[];
  readonly notes: readonly string[];
}

const MAX_LISTED = 12;
const NUMBERS = /^\d+(?:,\d+)*$/;

/** The tables that hold what is sought. Asks where there are several and the file does not show that they add up. */
export function chooseParts(file: string, parts: readonly Part[], kind: FileKind, format: FileFormat): Choice {
  const describe = (some: readonly Part[]): string => {
    const each = some.slice(0, MAX_LISTED).map((part) => `${parts.indexOf(part) + 1} ${labelOf(part)}`);
    return each.join("; ") + (some.length > MAX_LISTED ? "; ..." : "");
  };
  const ask = (cause: string, among: readonly Part[], more: string = ""): InputError => {
    const example = settleWith("table", `"${parts.indexOf(among[0]) + 1}"`);
    return new InputError(`${cause}: ${describe(among)}; ${example}${more}`, { file });
  };
  const fitting = fittingParts(parts, kind);
  const named = takenParts(parts, fitting, kind, format.table);
  if (named.length === 0 && fitting.length === 0)
    throw ask(`none of the file's tables seems to hold ${kind}; if one does, choose it`, parts);
  if (named.length === 0 && fitting.length > 1) {
    if (format.table !== undefined) throw ask(`no table of ${kind} is named ${quote(format.table)}`, fitting);
    const orAll = ", or all in place of the number to read them as one";
    const sheets = fitting.map(({ sheet }) => sheet ?? "");
    const isSettled = belongTogether(fitting, kind);
    if (!isSettled && new Set(sheets).size < sheets.length)
      throw ask(`several tables may hold ${kind}`, fitting, orAll);
    if (!isSettled) {
      const choose = `choose among ${quoteAll(sheets)}: ${settleWith("sheet", quote(sheets[0]))}`;
      throw new InputError(`several sheets hold data; ${choose}; to read them as one, ${settleWith("table", "all")}`, {
        file,
      });
    }
  }
  const chosen = named.length > 0 ? named : fitting;
  const others = parts.filter((part) => !chosen.includes(part));
  const notes = [
    `The ${kind} are read from ${chosen.length > 1 ? "these tables together" : "this table"}: ${describe(chosen)}.`,
    ...(others.length > 0 ? [`Tables passed over: ${describe(others)}.`] : []),
  ];
  return { chosen, notes: parts.length > 1 ? notes : [] };
}

/** By their numbers, or else by title or sheet. */
export function partsNamed(parts: readonly Part[], given: string = ""): Part[] {
  const numbers = NUMBERS.test(given) ? given.split(",").map(Number) : [];
  const numbered = parts.filter((_, index) => numbers.includes(index + 1));
  if (numbered.length > 0) return numbered;
  return parts.filter(({ title, sheet }) => [title, sheet].some((name) => name?.toLowerCase() === given.toLowerCase()));
}

function labelOf(part: Part): string {
  const { sheet, title, header, line } = part;
  const where = sheet !== undefined && title !== undefined ? `sheet ${quote(sheet)}, line ${line}` : `line ${line}`;
  return `${quote(nameOf(part) ?? header.join(","))} (${where})`;
}

function fittingParts(parts: readonly Part[], kind: FileKind): Part[] {
  const isOfHoldings = kind === "positions" || kind === "fills";
  // Dated rows with sizes and prices pass for a market's trades until something shows them to be one's own.
  const mayBeOwn = ({ kind: own, header }: Part): boolean => isOfHoldings && own === "prices" && namesHoldings(header);
  const hasSides = ({ header }: Part): boolean => columnsOf(header, "side").length > 0;
  const tests: ((part: Part) => boolean)[] = [
    (part) => part.kind === kind || (kind === "fills" && mayBeOwn(part) && hasSides(part)),
    (part) => mayBeOwn(part) && (kind === "fills" || !hasSides(part)),
    (part) => part.kind === undefined,
  ];
  return tests.map((test) => parts.filter(test)).find((found) => found.length > 0) ?? [];
}

/** One option serves all of a command's files, so a table of another kind is not taken while one of this kind is there. */
function takenParts(parts: readonly Part[], fitting: readonly Part[], kind: FileKind, given?: string): readonly Part[] {
  if (given?.toLowerCase() === "all") return fitting;
  const named = partsNamed(parts, given);
  const fit = named.filter((part) => fitting.includes(part));
  if (fit.length > 0 && !NUMBERS.test(given ?? "")) return fit;
  const isRival = ({ kind: own }: Part): boolean => own !== undefined && own !== "other" && own !== kind;
  return fit.length === 0 && fitting.length > 0 && named.every(isRival) ? [] : named;
}
