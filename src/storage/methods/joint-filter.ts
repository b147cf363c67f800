import type { Equation, EquationState } from "../../models/dynamics/equation.js";
import type { JointModel, JointState } from "../../models/joint/joint-filter.js";
import { list } from "../../schema/collections.js";
import { optional, shared } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { doubles, flag, number, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";

export const equation: Schema<Equation> = record({
  mu: number,
  phi: number,
  omega: number,
  alpha: number,
  gamma: number,
  beta: number,
  nu: number,
  lambda: number,
  terms: optional(
    record({
      theta: number,
      lags: list(record({ alpha: number, gamma: number, beta: number })),
      links: list(record({ symbol: text, asset: number, lead: number, spillover: number, typicalSquare: number })),
      logarithmic: optional(record({ meanNews: number, newsVariance: number })),
    }),
  ),
});

export const equationState: Schema<EquationState> = record({ mean: number, variance: number, past: optional(doubles) });

export const jointModel: Schema<JointModel> = shared(
  record({
    margins: list(record({ symbol: text, parameters: equation, minVariance: number })),
    joint: shared(record({ a: number, b: number, target: doubles, corrected: flag, nu: number })),
    gaps: shared(record({ precision: doubles, sizes: doubles })),
    bekk: optional(record({ omega: doubles, a: doubles, b: doubles, isDiagonal: flag, start: doubles })),
  }),
);

export const jointFilter: Schema<JointState> = record({
  model: jointModel,
  margins: list(equationState),
  q: doubles,
  bar: number,
});
