import { InputError } from "../../../src/errors.js";
import { formatAmount } from "../../../src/wording.js";
import type { Table } from "../table/table.js";
import { count, quote } from "../wording.js";
import type { Field, ForecastColumns } from "./columns.js";

/** A row as it is written, with any sign of per cent taken off. */
export interface Written extends Readonly<Record<Field, number | undefined>> {
  readonly line: number;
  readonly pnl: number;
  readonly var: number;
  /** The other tool's own verdict. */
  readonly isViolated: boolean | undefined;
}

export interface Source {
  readonly table: Table;
  /** The file's own headings. */
  readonly written: readonly string[];
  readonly columns: ForecastColumns;
  /** Those whose cells end in %. */
  readonly percentCells: ReadonlySet<Field>;
}

type Amount = Exclude<Field, "pit">;
const FORECASTS = ["var", "es", "volatility"] as const;

/** A VaR is about three times the mean size of an outcome, so per cent against fractions shows as 300 or 0.03. */
const USUAL_RATIO = 3;
const [LEAST_RATIO, MOST_RATIO] = [0.1, 50];
const LEAST_ROWS = 5;
/** A column of a smaller mean size is likely to be in fractions itself. */
const MOST_FRACTION = 0.1;

/** What to multiply each column by, for a loss to be a negative pnl, and VaR and ES positive losses in the pnl's unit. */
export function conventionsOf(
  rows: readonly Written[],
  source: Source,
): { factors: Record<Amount, number>; notes: string[] } {
  const { table, written, columns, percentCells } = source;
  const headingsOf = (field: Amount): string[] =>
    [table.header, written].map((all) => all[columns.of[field] ?? -1] ?? "");
  const name = (field: Amount): string => quote(headingsOf(field)[1] || headingsOf(field)[0]);
  const refuse = (cause: string): never => {
    throw new InputError(cause, table.headerPlace);
  };
  const values = (field: Amount): number[] => rows.flatMap((row) => row[field] ?? []);
  const isNegative = (field: Amount): boolean =>
    2 * values(field).filter((one) => one < 0).length > values(field).length;
  const isPercent = (field: Amount): boolean => percentCells.has(field) || headingsOf(field).some(saysPercent);
  const sizeOf = (field: Amount): number =>
    values(field).reduce((sum, one, _, all) => sum + Math.abs(one) / all.length, 0);
  const notes: string[] = [];
  const lacksLosses = rows.every(({ pnl }) => pnl <= 0) && rows.some(({ pnl }) => pnl < 0);
  if (columns.holdsLosses && (isNegative("var") || lacksLosses)) {
    const sign = isNegative("var") ? "the VaR is negative" : "none of it is positive";
    refuse(
      `${name("pnl")} should count a loss as positive, but ${sign}; if a loss is negative there, head it "pnl" in the file, and if not, make the VaR and the losses positive`,
    );
  }
  const unit = percentCells.has("pnl") ? 0.01 : 1;
  if (percentCells.size > 0) notes.push("Cells that end in % are read as hundredths.");
  const factors = { pnl: columns.holdsLosses ? -unit : unit, var: unit, es: unit, volatility: unit };
  for (const field of FORECASTS.filter((one) => columns.of[one] !== undefined && sizeOf(one) > 0)) {
    if (field !== "volatility" && isNegative(field)) {
      factors[field] *= -1;
      notes.push(`${name(field)} is negative, as a quantile of the pnl is, and is read as a loss of that size.`);
    }
    let ratio = sizeOf(field) / sizeOf("pnl");
    if (isPercent(field) !== isPercent("pnl")) {
      const [marked, other, scale] = isPercent(field)
        ? ([field, "pnl", 0.01] as const)
        : (["pnl", field, 100] as const);
      const isFraction = Math.abs(Math.log((ratio * scale) / USUAL_RATIO)) < Math.abs(Math.log(ratio / USUAL_RATIO));
      notes.push(
        `${name(marked)} is in per cent, and by its size ${name(other)} is taken to be ${isFraction ? "in fractions" : "so too"}.`,
      );
      if (isFraction) [factors[field], ratio] = [factors[field] * scale, ratio * scale];
    }
    if ((ratio > LEAST_RATIO && ratio < MOST_RATIO) || !Number.isFinite(ratio)) continue;
    const [larger, smaller] = ratio > 1 ? ([field, "pnl"] as const) : (["pnl", field] as const);
    const doubt = `${name(larger)} is ${formatAmount(Math.max(ratio, 1 / ratio))} times the size of ${name(smaller)}, so they may be in different units`;
    const [own, ofPnl] = [field, "pnl" as const].map((one) => /[([](.+)[)\]]$/.exec(headingsOf(one)[0])?.[1]);
    const mayBeFractions =
      (rows.length >= LEAST_ROWS &&
        sizeOf(larger) > MOST_FRACTION &&
        values(smaller).every((one) => Math.abs(one) < 1)) ||
      isPercent(field) !== isPercent("pnl");
    if (mayBeFractions && field !== "volatility" && (own === undefined || own !== ofPnl))
      refuse(
        `${doubt}; if one is in per cent and the other in fractions, end the first's heading with (%); if one is money, restate the other; if they are in one unit, end both headings with it, such as (USD)`,
      );
    notes.push(`${doubt}.`);
  }
  const verdicts = rows.filter(({ isViolated }) => isViolated !== undefined);
  const disputed = (sign: number): Written[] =>
    verdicts.filter((row) => row.isViolated !== -sign * factors.pnl * row.pnl > factors.var * row.var);
  const [asRead, turned] = [disputed(1), disputed(-1)];
  if (asRead.length > 0) {
    const flag = quote(written[columns.violation ?? -1]);
    const fix = columns.holdsLosses ? 'negative there; head it "pnl" in the file' : 'positive there; head it "loss"';
    if (turned.length === 0 && verdicts.some(({ isViolated }) => isViolated))
      refuse(`${flag} marks the gains under ${name("pnl")} as violations, so a loss must be ${fix}`);
    notes.push(
      `Rows on which ${flag} disagrees with the violations found: ${count(asRead.length)}, the first on line ${asRead[0].line}.`,
    );
  }
  return { factors, notes };
}

/** The sign in "VaR 99%" belongs to the level. */
function saysPercent(heading: string): boolean {
  return /%|(?<![a-z])(?:pct|per ?cent)/i.test(heading.replace(/\d ?(?:%|pct)/i, ""));
}
