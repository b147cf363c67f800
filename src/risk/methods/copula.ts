import { z } from "zod";
import { createRoot } from "../../math/matrix/roots.js";
import { sphericalDraws } from "../../math/sampling/spherical-draws.js";
import { lookUp } from "../../math/tabulated.js";
import { CopulaFilter, type CopulaState } from "../../models/copula/copula-filter.js";
import { COPULAS, type Copula, fitCopula } from "../../models/copula/fit-copula.js";
import { fitDynamics } from "../../models/dynamics/fit-dynamics.js";
import { initialJointState, type JointModel } from "../../models/joint/joint-filter.js";
import { forecastMoments } from "../../models/joint/joint-forecast.js";
import { type ReturnRow, rowsOf } from "../../models/sample.js";
import type { Moments } from "../../models/steps.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { createBuffers } from "../buffers.js";
import { type FitDescription, jointEstimates } from "../estimates.js";
import { seriesChoices } from "../filtered/dynamics-choices.js";
import { jointChoices, volatilityObjection } from "../filtered/joint-choices.js";
import type { Forecast, ForecastRequest } from "../forecast.js";
import type { Forecaster, Method } from "../method.js";
import { onePerPath } from "../scenarios/count.js";
import { scenariosFrom } from "../scenarios/residual-scenarios.js";
import { correlated, pathsChoice, tooManyToSimulate } from "../scenarios/simulation.js";

const choices = seriesChoices.extend({
  family: z.enum(COPULAS).default("t"),
  correlation: jointChoices.shape.correlation,
  paths: pathsChoice,
});

export interface CopulaModel {
  readonly marginal: JointModel;
  readonly copula: Copula;
}

/** Skewed-t GARCH margins joined by a normal or t copula. Each draw of the copula gives one scenario. */
export const copula: Method<CopulaState, CopulaModel, z.infer<typeof choices>> = {
  choices,
  refuses: volatilityObjection,
  refusesSize: ({ paths }, symbols) => tooManyToSimulate("copula", paths, symbols),
  minWindow: MIN_RETURNS,
  scenarios: onePerPath,
  optionTreatments: ["full", "delta-gamma", "delta"],
  fit({ sample, methodSettings, firstBar, previous }) {
    const margins = fitDynamics(
      sample,
      { ...methodSettings, distribution: "skew-t", correlation: "ccc" },
      previous?.marginal,
    );
    const { copula: fitted, notes, faults } = fitCopula(margins.model, sample, methodSettings, previous?.copula);
    const filter = new CopulaFilter({
      copula: fitted,
      margins: initialJointState(margins.model, sample, firstBar),
      scores: initialJointState(fitted.scores, sample, firstBar),
    });
    for (const row of rowsOf(sample)) filter.update(row);
    return {
      state: filter.state,
      notes: [...new Set([...margins.notes, ...notes])],
      faults: [...margins.faults, ...faults],
    };
  },
  forecaster: (state, { paths }) => new CopulaForecaster(state, paths),
};

class CopulaForecaster implements Forecaster<CopulaState, CopulaModel> {
  readonly parameters: CopulaModel;
  readonly symbols: readonly string[];
  private readonly filter: CopulaFilter;
  private readonly buffer = createBuffers();
  private draws: Float64Array | undefined;

  constructor(
    readonly state: CopulaState,
    private readonly paths: number,
  ) {
    this.filter = new CopulaFilter(state);
    this.parameters = { marginal: state.margins.model, copula: state.copula };
    this.symbols = state.margins.model.margins.map(({ symbol }) => symbol);
  }

  update(row: ReturnRow): void {
    this.filter.update(row);
  }

  volatility(asset: number): number {
    const { margins } = this.filter;
    return margins.isFlat(asset) ? 0 : margins.volatility(asset);
  }

  moments(request: ForecastRequest): Moments {
    const covariance = this.buffer(`covariance ${request.key}`, this.symbols.length ** 2);
    return forecastMoments(this.filter.joined(), request, covariance);
  }

  describe(): FitDescription {
    const { scores, nu = scores.joint.nu } = this.state.copula;
    return {
      estimates: jointEstimates({ ...this.parameters.marginal, joint: { ...scores.joint, nu } }),
      hasOwnMoments: true,
    };
  }

  forecast(request: ForecastRequest): Forecast {
    const { nu, residualTables } = this.state.copula;
    const { margins, scores } = this.filter;
    this.draws ??= sphericalDraws(this.paths, scores.size, nu);
    const { length } = this.draws;
    const root = createRoot("cholesky", scores.size);
    root.factor(scores.correlation());
    const residuals = correlated(root, this.draws, scores.size, this.buffer("residuals", length));
    for (const [i, own] of residuals.entries())
      for (let path = 0; path < own.length; path++) own[path] = lookUp(residualTables[i], own[path]);
    return scenariosFrom(margins, residuals, request, this.buffer(`moves ${request.key}`, length));
  }
}
