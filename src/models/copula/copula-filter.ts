import { lookUp } from "../../math/tabulated.js";
import { JointFilter, type JointState } from "../joint/joint-filter.js";
import type { ReturnRow } from "../sample.js";
import type { Copula } from "./fit-copula.js";
import { toNormalScore } from "./scores.js";

export interface CopulaState {
  readonly copula: Copula;
  readonly margins: JointState;
  readonly scores: JointState;
}

/** One filter turns returns into residuals, and a second follows the correlation of their scores and fills its gaps. */
export class CopulaFilter {
  readonly margins: JointFilter;
  readonly scores: JointFilter;
  private readonly toNormalScores: readonly ((residual: number) => number)[];

  constructor(readonly state: CopulaState) {
    this.margins = new JointFilter(state.margins);
    this.scores = new JointFilter(state.scores);
    this.toNormalScores = state.margins.model.margins.map(({ parameters }) => toNormalScore(parameters));
  }

  update(row: ReturnRow): void {
    const { observed } = row;
    this.margins.update(row);
    const values = this.margins.residuals.map((residual, i) =>
      observed[i] ? lookUp(this.state.copula.scoreTable, this.toNormalScores[i](residual)) : 0,
    );
    this.scores.update({ values, observed });
  }

  /** The margins under the scores' correlation, which is close to that of the returns. Valid until the next update. */
  joined(): JointFilter {
    const { margins, scores } = this.state;
    return new JointFilter({ ...margins, model: { ...margins.model, joint: scores.model.joint }, q: scores.q });
  }
}
