import { InputError } from "../../../src/errors.js";
import { formatPercent } from "../../../src/wording.js";
import { plainHeading } from "../table/headings.js";
import type { Table } from "../table/table.js";
import { FORECAST_HEADINGS } from "../vendors/forecast-headings.js";
import { quote, quoteAll, settleWith } from "../wording.js";
import { isSameLevel, type Measure, measuresIn } from "./measures.js";

export const FIELDS = ["pnl", "var", "es", "pit", "volatility"] as const;
export type Field = (typeof FIELDS)[number];

export interface ForecastColumns {
  readonly of: Readonly<Record<Field, number | undefined>> & { readonly pnl: number; readonly var: number };
  /** The column of outcomes counts a loss as positive. */
  readonly holdsLosses: boolean;
  /** Only where it can be of no other VaR. */
  readonly violation: number | undefined;
  readonly level: number | undefined;
  readonly notes: readonly string[];
}

export const USUAL_CONFIDENCE = 0.99;

function headed(header: readonly string[], name: keyof typeof FORECAST_HEADINGS): number[] {
  const bare = (heading: string): string =>
    plainHeading(heading.replace(/\s?[([].*[)\]]$|[ _]?(?:%|pct)$|_(?:usd|eur|gbp)$/i, ""));
  return [...header.keys()].filter((column) => FORECAST_HEADINGS[name].test(bare(header[column])));
}

/**
 * @param written The file's own headings, whose meaning the `columns` option does not undo.
 * @param confidence Chooses among several levels.
 */
export function findForecastColumns(table: Table, written: readonly string[], confidence?: number): ForecastColumns {
  const { header, headerPlace } = table;
  const only = (field: string, found: readonly number[]): number | undefined => {
    if (found.length < 2) return found.at(0);
    const kept = header.map((heading, i) => (found.includes(i, 1) ? "" : heading.replaceAll(",", ".")));
    const cause = `${quoteAll(found.map((i) => header[i]))} could each be the ${field}; leave out all but one`;
    throw new InputError(`${cause}, as for the first: ${settleWith("columns", forShell(kept.join()))}`, headerPlace);
  };
  const kind = (["pnl", "loss", "result", "outcome"] as const).find((name) => headed(header, name).length > 0);
  const pnl = kind && only("pnl", headed(header, kind));
  if (pnl === undefined) {
    const fix = `head the outcomes "pnl" if a loss is negative there, or "loss" if it is positive`;
    throw new InputError(`no column is headed pnl or loss; ${fix}, in the file or with --columns`, headerPlace);
  }
  const [vars, shortfalls] = (["var", "es"] as const).map((name) => measuresOf(header, written, name));
  const chosen = chooseVar(table, vars, confidence);
  const column = only(
    "var",
    chosen.map((one) => one.column),
  ) as number;
  const [{ level = confidence, model, isLevelSure }] = chosen;
  const ofModel =
    [model, ""].map((name) => shortfalls.filter((one) => one.model === name)).find((all) => all.length > 0) ?? [];
  const atLevel = ofModel.filter((one) => isSameLevel(one.level, level));
  // An ES that names no level beside several levels of VaR may be of any.
  const unnamed = ofModel.filter(
    (one) =>
      (!one.isLevelSure || level === undefined) &&
      vars.every((other) => other.column === column || (other.model !== model && one.model === model)),
  );
  const es = only(
    "es",
    (atLevel.length > 0 ? atLevel : unnamed).map((one) => one.column),
  );
  const holdsLosses = kind === "loss" || headed(written, "loss").includes(pnl);
  const name = (i: number): string => quote(written[i] || header[i]);
  const notes = [
    holdsLosses &&
      `${name(pnl)} counts a loss as positive, so the pnl is its negative${headed(header, "pit").length > 0 ? ", and the pit is taken to be that of the loss" : ""}.`,
    !holdsLosses && kind !== "pnl" && `${name(pnl)} is read as the pnl, in which a loss is negative.`,
    (vars.length > 1 || model !== "") &&
      `The VaR is ${name(column)}${vars.length > 1 ? `, of ${quoteAll(vars.map((one) => header[one.column]))}` : ""}${level === undefined ? "" : `, for a confidence of ${formatPercent(level)}`}.`,
    !isLevelSure &&
      confidence !== undefined &&
      !isSameLevel(level, confidence) &&
      `${name(column)} may be at another confidence than ${formatPercent(confidence)}.`,
    es === undefined &&
      shortfalls.length > 0 &&
      `No ES is tested, as ${name(shortfalls[0].column)} may be of another level or model than the VaR.`,
  ];
  const [pit, volatility] = (["pit", "volatility"] as const).map((field) => only(field, headed(header, field)));
  return {
    of: { pnl, var: column, es, pit, volatility },
    holdsLosses,
    violation: measuresIn(written, "var").length > 1 ? undefined : headed(written, "violation")[0],
    level: headed(header, "level")[0],
    notes: notes.filter((note) => note !== false),
  };
}

const forShell = (text: string): string => (/^[\w,.%]*$/.test(text) ? text : `"${text}"`);

/** A column that the option renames keeps the level that the file gives it. */
function measuresOf(header: readonly string[], written: readonly string[], name: "var" | "es"): Measure[] {
  const own = measuresIn(written, name);
  return measuresIn(header, name).map((one) => {
    const { level, isLevelSure } = (one.level === undefined && own.find(({ column }) => column === one.column)) || one;
    return { ...one, level, isLevelSure };
  });
}

/** More than one if the file leaves it open. */
function chooseVar(
  { header, headerPlace }: Table,
  vars: readonly Measure[],
  confidence: number | undefined,
): readonly Measure[] {
  if (vars.length === 0)
    throw new InputError('no column is headed var; head the VaR "var", in the file or with --columns', headerPlace);
  const bare = vars.filter(({ model }) => model === "");
  const atLevel = (some: readonly Measure[], sought: number | undefined): Measure[] =>
    some.filter(({ level }) => isSameLevel(level, sought));
  const sought = confidence ?? USUAL_CONFIDENCE;
  const choices = [bare, vars].flatMap((some) => [
    atLevel(some, sought),
    some.filter(({ level, isLevelSure }) => level === undefined || (!isLevelSure && some.length === 1)),
  ]);
  const found = [...choices, confidence === undefined ? atLevel(vars, vars[0].level) : []].find(
    (some) => some.length > 0,
  );
  if (found) return found;
  const levels = [...new Set(vars.map(({ level }) => level))];
  const cause = `no VaR is at a confidence of ${sought}, by the headings ${quoteAll(vars.map(({ column }) => header[column]))}`;
  throw new InputError(`${cause}; pass --confidence ${levels.join(" or ")}`, headerPlace);
}
