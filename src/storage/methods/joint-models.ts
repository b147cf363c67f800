import type { Copula } from "../../models/copula/fit-copula.js";
import type { MsfModel } from "../../models/msf/fit-msf.js";
import type { MsfState } from "../../models/msf/msf-filter.js";
import type { OrthogonalModel, OrthogonalState } from "../../models/orthogonal/fit-orthogonal.js";
import type { StudentLaw } from "../../models/static/fit-t.js";
import type { ParetoTail } from "../../models/tails/pareto-tail.js";
import { list } from "../../schema/collections.js";
import { optional, shared } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { doubles, flag, number } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { equation, equationState, jointModel } from "./joint-filter.js";

export const copula: Schema<Copula> = shared(
  record({ nu: optional(number), scores: jointModel, scoreTable: doubles, residualTables: list(doubles) }),
);

export const paretoTail: Schema<ParetoTail> = record({
  threshold: number,
  share: number,
  xi: number,
  beta: number,
  exceedances: optional(number),
  logLikelihood: optional(number),
});

export const orthogonalModel: Schema<OrthogonalModel> = shared(
  record({
    components: list(
      record({
        weights: doubles,
        loadings: doubles,
        share: number,
        dynamics: equation,
        law: record({ sorted: doubles, lower: optional(paretoTail), upper: optional(paretoTail) }),
      }),
    ),
    covered: list(flag),
  }),
);

export const orthogonalFilter: Schema<OrthogonalState> = record({ model: orthogonalModel, next: list(equationState) });

export const msfModel: Schema<MsfModel> = shared(
  record({
    mean: record({ intercepts: doubles, slopes: optional(doubles) }),
    target: doubles,
    draws: list(record({ phi: number, sigma: number, beta: number, gamma: number, h0: number })),
    isTrusted: flag,
  }),
);

export const msfFilter: Schema<MsfState> = record({
  model: msfModel,
  mean: doubles,
  filters: list(record({ h: doubles, belief: record({ mean: number, variance: number }) })),
});

export const studentLaw: Schema<StudentLaw> = shared(record({ location: doubles, scatter: doubles, nu: number }));
