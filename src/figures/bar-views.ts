import type { Market } from "../market/market.js";
import { remembered } from "../math/remembered.js";
import { CombinedView } from "./across-markets/combined-view.js";
import { JointMoments } from "./across-markets/joint-moments.js";
import { rowsNeeded } from "./across-markets/paired-moves.js";
import type { MarketRunner } from "./market-runner.js";
import type { ModelRunner } from "./model-runner.js";
import { ModelView } from "./model-view.js";
import type { MoveHistory } from "./move-history.js";
import type { ModelEvidence } from "./status.js";

/** What the models foresee at the end of one bar, in each market and across several. Each view is made only once. */
export class BarViews {
  private readonly views = new Map<MarketRunner, ModelView>();
  private readonly modelEvidence = new Map<MarketRunner, ModelEvidence>();
  /** For each model, by the markets that it combines. */
  private readonly combinedViews = new Map<ModelRunner, Map<string, CombinedView>>();
  private readonly jointMoments = new Map<ModelRunner, JointMoments>();

  constructor(
    private readonly market: Market,
    private readonly history: MoveHistory,
    private readonly tailProbabilities: readonly number[],
    private readonly staleAfterMs: number,
  ) {}

  moments(runner: ModelRunner): JointMoments {
    return remembered(this.jointMoments, runner, () => {
      const views = runner.markets.flatMap((run) => this.viewIn(run) ?? []);
      return new JointMoments(views, this.history, rowsNeeded(runner.definition.window), this.tailProbabilities[0]);
    });
  }

  evidenceOf(run: MarketRunner): ModelEvidence {
    return remembered(this.modelEvidence, run, () => run.evidence());
  }

  /**
   * A book over several markets warms until the model is ready in all of them. A market that joins later does not take
   * the book's figure away: its symbols are uncovered until then.
   */
  evidenceAcross(runs: readonly MarketRunner[]): ModelEvidence {
    const isReady = (run: MarketRunner): boolean => !isWarming(this.evidenceOf(run));
    const counted = runs.some(isReady) ? runs.filter((run) => isReady(run) || run.progress.isFromStart) : runs;
    const all = counted.map((run) => this.evidenceOf(run));
    return {
      returnsMissing: Math.max(...all.map(({ returnsMissing }) => returnsMissing)),
      awaitsFirstFit: all.some(({ awaitsFirstFit }) => awaitsFirstFit),
      scenarios: Math.min(...all.map(({ scenarios }) => scenarios)),
    };
  }

  /** Undefined until the model has been fitted. */
  viewIn(run: MarketRunner): ModelView | undefined {
    const { span } = this.market.state;
    const { forecaster } = run;
    if (!forecaster || !span || this.evidenceOf(run).returnsMissing > 0) return undefined;
    return remembered(
      this.views,
      run,
      () => new ModelView(run, forecaster, this.market, span, this.tailProbabilities, this.staleAfterMs),
    );
  }

  viewAcross(runner: ModelRunner, runs: readonly MarketRunner[]): CombinedView | undefined {
    const { grid } = this.market;
    const views = runs.flatMap((run) => this.viewIn(run) ?? []);
    if (views.length === 0) return undefined;
    return remembered(
      remembered(this.combinedViews, runner, () => new Map()),
      grid.keyOf(views.map(({ calendar }) => calendar)),
      () => new CombinedView(runner, views, grid, this.history, this.tailProbabilities),
    );
  }
}

export function isWarming({ returnsMissing, awaitsFirstFit }: ModelEvidence): boolean {
  return returnsMissing > 0 || awaitsFirstFit;
}
