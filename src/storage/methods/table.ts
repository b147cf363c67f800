import type { JointModel } from "../../models/joint/joint-filter.js";
import type { BookFit, BookFits } from "../../risk/book/book-fits.js";
import type { BookState } from "../../risk/book/book-method.js";
import type { LevelFit } from "../../risk/book/quantile-risk.js";
import type { FilledState } from "../../risk/filtered/filled-returns.js";
import type { FilteredState } from "../../risk/filtered/filtered.js";
import type { Forecaster } from "../../risk/method.js";
import type { GarchEvt } from "../../risk/methods/garch-evt.js";
import type { StaticFit } from "../../risk/methods/static.js";
import type { MethodName, MethodTable } from "../../risk/methods.js";
import type { PortfolioTState } from "../../risk/variants/portfolio-t.js";
import type { SkewedState } from "../../risk/variants/skewed-parametric.js";
import type { StaticJointState } from "../../risk/variants/static-joint-t.js";
import { list, map } from "../../schema/collections.js";
import { either, optional, shared } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { bytes, doubles, flag, number, text } from "../../schema/scalars.js";
import { type Schema, untyped } from "../../schema/schema.js";
import { tail } from "../state/figures.js";
import { blendState } from "./blend.js";
import { filtered } from "./filtered.js";
import { equation, jointFilter, jointModel } from "./joint-filter.js";
import {
  copula,
  msfFilter,
  msfModel,
  orthogonalFilter,
  orthogonalModel,
  paretoTail,
  studentLaw,
} from "./joint-models.js";

export interface StoredMethod<State = unknown, Parameters = unknown> {
  readonly state: Schema<State>;
  /** A fit that is under way holds those of the last. */
  readonly parameters: Schema<Parameters>;
}

const onJointFilter: StoredMethod<FilteredState, JointModel> = { state: filtered, parameters: jointModel };

function onBooks<Own>(own: Schema<Own>): StoredMethod<BookState<Own>, BookFits<Own>> {
  const fit = record<BookFit<Own>>({
    parameters: own,
    weights: list(record({ symbol: text, amount: number })),
    size: number,
  });
  const fits = shared<BookFits<Own>>(record({ books: map(text, fit), general: fit }));
  return { state: record({ symbols: filtered, observed: list(bytes), fits }), parameters: fits };
}

function onFilledReturns<Own, Model>(own: Schema<Own>, model: Schema<Model>): StoredMethod<FilledState<Own>, Model> {
  return { state: record({ symbols: filtered, own }), parameters: model };
}

export const levelFits: Schema<LevelFit[]> = list(
  record({
    probability: number,
    recursion: record({
      intercept: number,
      persistence: number,
      rise: number,
      fall: number,
      inSquares: flag,
      start: number,
      floor: number,
    }),
    shortfallRatio: optional(number),
  }),
);

const skewedT = record<SkewedState>({
  joint: filtered,
  shape: record({ nu: number, lambdas: list(number) }),
  market: optional(record({ direction: doubles, nu: number, lambda: number })),
});
const portfolioT = record<PortfolioTState>({ joint: untyped(filtered), nuByBook: map(text, number) });
const staticJointT = record<StaticJointState>({ symbols: filtered, law: studentLaw });
const staticOnBooks = onBooks(
  record<StaticFit>({ nu: optional(number), tail: optional(paretoTail), errors: map(number, tail) }),
);

type RowOf<Row> = Row extends { forecaster(...from: never): Forecaster<infer State, infer Parameters> }
  ? StoredMethod<State, Parameters>
  : never;

const TABLE: { readonly [Name in MethodName]: RowOf<MethodTable[Name]> } = {
  blend: { state: blendState, parameters: jointModel },
  fhs: onJointFilter,
  spherical: onJointFilter,
  parametric: { state: untyped(either(skewedT, either(portfolioT, filtered))), parameters: untyped(jointModel) },
  riskmetrics: onJointFilter,
  historical: onJointFilter,
  vhs: onBooks(equation),
  naive: onBooks(equation),
  "garch-evt": onBooks(record<GarchEvt>({ dynamics: equation, tail: optional(paretoTail) })),
  "orthogonal-evt": onFilledReturns(orthogonalFilter, orthogonalModel),
  copula: {
    state: record({ copula, margins: jointFilter, scores: jointFilter }),
    parameters: record({ marginal: jointModel, copula }),
  },
  caviar: onBooks(levelFits),
  care: onBooks(levelFits),
  static: {
    state: untyped(either(staticJointT, staticOnBooks.state)),
    parameters: untyped(either(studentLaw, staticOnBooks.parameters)),
  },
  "msf-sbekk": onFilledReturns(msfFilter, msfModel),
  "sv-garch": onBooks(msfModel),
};

export const STORED_METHODS = TABLE as Record<MethodName, object> as Readonly<Record<MethodName, StoredMethod>>;
