import { mean } from "../math/moments.js";
import { namedEntries } from "../models/bekk/bekk-layout.js";
import { coefficientsOf } from "../models/dynamics/coefficients.js";
import type { JointModel } from "../models/joint/joint-filter.js";
import { NORMAL_SHAPE } from "../models/volatility/fit-garch.js";

/** The named parameters of one symbol, one book or one part of a model. */
export interface Estimate {
  readonly subject: string;
  readonly symbol?: string;
  readonly values: Readonly<Record<string, number>>;
}

/** What a fit found, for people to read. */
export interface FitDescription {
  readonly estimates: readonly Estimate[];
  /** False where an EWMA filter gives the moments, and the VaR does not rest on them. */
  readonly hasOwnMoments: boolean;
}

/** Where a parameter stands when the model has no use for it, if not at 0. */
const UNUSED: Readonly<Record<string, number>> = NORMAL_SHAPE;
const ALWAYS_SHOWN = ["omega", "alpha", "beta"];

export function jointEstimates({ margins, joint: { a, b, nu }, bekk }: JointModel): Estimate[] {
  const rows = margins.map(({ parameters }) => coefficientsOf(parameters));
  const isUsed = ([name]: [string, number]): boolean =>
    ALWAYS_SHOWN.includes(name)
      ? bekk?.isDiagonal !== false
      : rows.some((row) => name in row && row[name] !== (UNUSED[name] ?? 0));
  // The margins tell all of a diagonal BEKK's A and B.
  const weights = bekk
    ? bekk.isDiagonal
      ? {}
      : namedEntries(
          bekk,
          margins.map(({ symbol }) => symbol),
        )
    : { a, b };
  return [
    ...margins.map(({ symbol }, i) => ({
      subject: symbol,
      symbol,
      values: Object.fromEntries(Object.entries(rows[i]).filter(isUsed)),
    })),
    { subject: "correlation", values: { ...weights, ...(nu !== UNUSED.nu && { nu }) } },
  ].filter(({ values }) => Object.keys(values).length > 0);
}

/** The numbers in a fit's plain data, a row for each object. Matrices are left out, and `draws` give their mean. */
export function estimatesIn(subject: string, part: unknown): Estimate[] {
  if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) return [];
  if (Array.isArray(part)) return part.flatMap((item, i) => estimatesIn(`${subject} ${i + 1}`, item));
  const values = numbersIn(part);
  return [
    ...(Object.keys(values).length > 0 ? [{ subject, values }] : []),
    ...Object.entries(part).flatMap(([name, inner]) =>
      name === "draws" && Array.isArray(inner)
        ? estimatesIn(`${subject}, posterior mean`, meanOf(inner.map(numbersIn)))
        : estimatesIn(`${subject}, ${name}`, inner),
    ),
  ];
}

function numbersIn(part: object): Record<string, number> {
  return Object.fromEntries(Object.entries(part).filter(([, value]) => Number.isFinite(value)));
}

function meanOf(draws: readonly Record<string, number>[]): Record<string, number> {
  const names = Object.keys(draws[0] ?? {});
  return Object.fromEntries(names.map((name) => [name, mean(Float64Array.from(draws, (draw) => draw[name]))]));
}
