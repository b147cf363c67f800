import { addSize, type BiasState, correctionOf, noBias } from "../../backtest/bias.js";
import { hoursOf, isOpen, ONE_BAR } from "../../figures/horizons.js";
import type { ModelRunner } from "../../figures/model-runner.js";
import type { Models } from "../../figures/models.js";
import { judge } from "../../figures/status.js";
import type { BarGrid } from "../../market/hours/bar-grid.js";
import type { BarAdvance } from "../../market/market.js";
import { mean } from "../../math/moments.js";
import type { Book } from "../../portfolio/book.js";
import { gainOf, type Holdings } from "../../portfolio/holdings.js";

/** The next bar's profit as the model expects it, before any correction. */
interface Expectation {
  readonly mean: number;
  readonly meanDistance: number;
}

export interface CorrectionState {
  readonly bias: BiasState;
  expected: Expectation | undefined;
}

/** A position without a price shows no profit, which is no evidence of calm. This share of a book may lack one. */
const MAX_UNPRICED_SHARE = 0.1;

/** Learns from one book's one-bar outcomes how far one model is out for it. The correction serves every horizon. */
export class Correction {
  private spare: Float64Array | undefined;

  constructor(
    readonly book: Book,
    readonly runner: ModelRunner,
    private readonly models: Models,
    readonly state: CorrectionState = { bias: noBias(), expected: undefined },
  ) {
    this.announce();
  }

  get factor(): number {
    return correctionOf(this.state.bias);
  }

  /** At the end of a bar. Only a sound figure is tested. */
  offer(): void {
    const { book, state } = this;
    const { evidence, horizonRisk, correction = 1 } = this.models.figure(this.runner, book.holdings, ONE_BAR, book);
    const isSound = judge(evidence).status === "ok";
    const profits = isSound ? horizonRisk?.losses.law?.(book.holdings, this.spare)?.scenarios : undefined;
    state.expected = profits && expectationOf(profits, correction);
    this.spare = profits;
  }

  /** After the next bar's prices, and before its trades. */
  advance(grid: BarGrid, { span, spans }: BarAdvance): void {
    const { holdings } = this.book;
    const { expected, bias } = this.state;
    if (!expected) return;
    const hours = hoursOf(holdings, grid, span.startMs);
    const barsPassed = spans?.filter((passed) => isOpen(hours, passed)).length;
    if (barsPassed === 0) return;
    this.state.expected = undefined;
    const size = Math.abs(gainOf(holdings) - expected.mean) / expected.meanDistance;
    if (barsPassed !== 1 || !isOpen(hours, span) || !isPriced(holdings) || !Number.isFinite(size)) return;
    addSize(bias, size);
    this.announce();
  }

  private announce(): void {
    this.models.correct(this.runner, this.book.name, this.factor);
  }
}

function expectationOf(profits: Float64Array, correction: number): Expectation {
  const centre = mean(profits);
  let distances = 0;
  for (let s = 0; s < profits.length; s++) distances += Math.abs(profits[s] - centre);
  return { mean: centre / correction, meanDistance: distances / profits.length / correction };
}

function isPriced(holdings: Holdings): boolean {
  let [whole, unpriced] = [0, 0];
  for (const { contract, quantity } of holdings) {
    const exposure = Math.abs(quantity * contract.exposure);
    whole += exposure;
    if (!contract.wasQuoted) unpriced += exposure;
  }
  return unpriced <= MAX_UNPRICED_SHARE * whole;
}
