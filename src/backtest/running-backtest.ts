import { kupiec, type TestResult } from "./kupiec.js";

export interface Observation {
  readonly pnl: number;
  readonly var: number;
  readonly es: number;
}

export interface BacktestState {
  observations: number;
  violations: number;
  /** Forecasts whose horizon ended without a price, so that nothing can be said of them. */
  unscored: number;
}

export interface BacktestReport extends Readonly<BacktestState> {
  readonly expectedViolations: number;
  readonly tests: { readonly kupiec: TestResult | undefined };
}

export function isViolation(observation: Observation): boolean {
  return -observation.pnl > observation.var;
}

/** The record of one series of forecasts. */
export class RunningBacktest {
  constructor(
    private readonly tailProbability: number,
    readonly state: BacktestState = { observations: 0, violations: 0, unscored: 0 },
  ) {}

  add(observation: Observation): void {
    this.state.observations++;
    if (isViolation(observation)) this.state.violations++;
  }

  report(): BacktestReport {
    const { observations, violations } = this.state;
    return {
      ...this.state,
      expectedViolations: observations * this.tailProbability,
      tests: { kupiec: kupiec(observations, violations, this.tailProbability) },
    };
  }
}
