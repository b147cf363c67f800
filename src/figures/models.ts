import type { Definition, Horizon } from "../definition/definition.js";
import { factorsOf, heldSymbols } from "../definition/market-setup.js";
import { Refusal } from "../errors.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { BarAdvance, Market } from "../market/market.js";
import { evictResidents } from "../math/kernels/heap.js";
import { remembered } from "../math/remembered.js";
import type { Book } from "../portfolio/book.js";
import type { Holdings } from "../portfolio/holdings.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import { awaitsOptimising, type BookWeights, weighBooks } from "./book-weights.js";
import { corrected } from "./corrected-figure.js";
import { FRESH_PRICES, factorsWhere, priceEvidenceOf } from "./evidence.js";
import type { Figure } from "./figure.js";
import { hoursOf } from "./horizons.js";
import { ModelRunner, type RunnerState } from "./model-runner.js";
import { ModelView } from "./model-view.js";
import { type FitOutcome, type PendingFit, runFit } from "./refit.js";
import type { ModelEvidence, PriceEvidence } from "./status.js";

export interface ModelsState {
  readonly runners: ReadonlyMap<string, RunnerState>;
  readonly traded: readonly string[];
  readonly outage?: string;
}

/** The configured models, and the figure that each gives for any holdings. */
export class Models {
  readonly runners: readonly ModelRunner[];
  readonly tailProbabilities: readonly number[];
  /** Why the prices are older than they should be. It lasts until the next bar, unless it ends before that is due. */
  outage: string | undefined;
  private readonly traded: Set<string>;
  private heldFactors: readonly string[] = [];
  private readonly views = new Map<ModelRunner, ModelView>();
  private readonly modelEvidence = new Map<ModelRunner, ModelEvidence>();
  /** For each model: by horizon, and by book too where it fits each. */
  private readonly figures = new Map<ModelRunner, Map<string, WeakMap<Holdings, Figure>>>();
  /** By model and book, where the method learns from outcomes. */
  private readonly corrections = new Map<ModelRunner, Map<string, number>>();
  private skipsBands = false;

  constructor(
    private readonly definition: Definition,
    private readonly market: Market,
    private readonly books: readonly Book[],
    state?: ModelsState,
  ) {
    this.runners = definition.models.map(
      (model) => new ModelRunner(model, market, definition.staleAfterMs, state?.runners.get(model.name)),
    );
    this.tailProbabilities = definition.confidences.map(tailProbabilityOf);
    this.traded = new Set(state?.traded);
    this.outage = state?.outage;
    this.widenUniverse([]);
  }

  named(name: string): ModelRunner {
    const runner = this.runners.find(({ definition }) => definition.name === name);
    if (!runner) throw new Refusal("not found", `There is no model ${name}`);
    return runner;
  }

  get official(): ModelRunner {
    return this.named(this.definition.officialModel);
  }

  widenUniverse(tradedSymbols: readonly string[]): void {
    if (this.heldFactors.length > 0 && tradedSymbols.every((symbol) => this.traded.has(symbol))) return;
    for (const symbol of tradedSymbols) this.traded.add(symbol);
    this.heldFactors = factorsOf(this.definition, [...heldSymbols(this.definition), ...this.traded]);
  }

  /** To be taken before a bar moves the prices, and given to `advance`. Empty unless a model reads the books' past. */
  openingWeights(): BookWeights {
    return weighBooks(this.runners.some(({ books }) => books.past) ? this.books : []);
  }

  advance(advance: BarAdvance, opening: BookWeights): void {
    this.outage = undefined;
    for (const runner of this.runners) runner.advance(advance, this.universeOf(runner), opening);
    this.requestFits();
  }

  requestFits(): void {
    const weigh = (): BookWeights =>
      weighBooks(this.books.filter((book) => !awaitsOptimising(book, this.official.forecaster !== undefined)));
    for (const runner of this.runners) runner.requestFitIfDue(this.universeOf(runner), weigh, this.tailProbabilities);
    this.forget();
  }

  pendingFits(): PendingFit[] {
    return this.runners.flatMap((runner) => {
      const { definition, progress, isFitDue: isDue } = runner;
      const canBePutOff = runner.canPutOffFit && runner !== this.official;
      return progress.pending ? [{ model: definition.name, request: progress.pending, isDue, canBePutOff }] : [];
    });
  }

  /** In this thread, on the latest window. */
  fitAll(): void {
    for (const runner of this.runners) runner.abandonFit();
    this.requestFits();
    for (const { model, request } of this.pendingFits()) this.install(this.named(model), runFit(request));
  }

  install(runner: ModelRunner, outcome: FitOutcome): void {
    runner.install(outcome);
    this.forget();
  }

  /** Undefined until the model has been fitted. */
  view(runner: ModelRunner): ModelView | undefined {
    const { span } = this.market.state;
    const { forecaster } = runner;
    if (!forecaster || !span) return undefined;
    return remembered(
      this.views,
      runner,
      () => new ModelView(runner, forecaster, this.market, span, this.tailProbabilities, this.definition.staleAfterMs),
    );
  }

  /** Worked out once for each bar, however many events and limits ask for it. `book` says whose parameters to use. */
  figure(runner: ModelRunner, holdings: Holdings, horizon: Horizon, book: Pick<Book, "name">): Figure {
    const key = runner.books.areRead ? `${horizon.label}|${book.name}` : horizon.label;
    const ofModel = remembered(this.figures, runner, () => new Map());
    const known = remembered(ofModel, key, () => new WeakMap<Holdings, Figure>());
    const figure = remembered(known, holdings, () => this.assess(runner, holdings, horizon, book.name));
    return corrected(figure, holdings, this.correctionOf(runner, book.name));
  }

  /** As `figure`, but over the bars of a book that it is part of, which may keep longer hours. */
  figureWithin(
    hours: readonly Calendar[],
    runner: ModelRunner,
    holdings: Holdings,
    horizon: Horizon,
    book: Book,
  ): Figure {
    const own = this.figure(runner, holdings, horizon, book);
    const ownHours = own.horizonRisk?.hours ?? hours;
    const isSame = ownHours.length === hours.length && ownHours.every((calendar) => hours.includes(calendar));
    if (isSame) return own;
    return corrected(
      this.assess(runner, holdings, horizon, book.name, hours),
      holdings,
      this.correctionOf(runner, book.name),
    );
  }

  /** For figures that nobody will see, since the bands can take longer than all the rest. */
  withoutBands(work: () => void): void {
    this.skipsBands = true;
    work();
    this.skipsBands = false;
    this.figures.clear();
  }

  correctionOf(runner: ModelRunner, book: string): number | undefined {
    return this.corrections.get(runner)?.get(book);
  }

  /** From now on, the model's losses for the book are multiplied by the factor. */
  correct(runner: ModelRunner, book: string, factor: number): void {
    remembered(this.corrections, runner, () => new Map()).set(book, factor);
  }

  private assess(
    runner: ModelRunner,
    holdings: Holdings,
    horizon: Horizon,
    book: string,
    hours?: readonly Calendar[],
  ): Figure {
    const model = remembered(this.modelEvidence, runner, () => runner.evidence());
    const view = model.returnsMissing > 0 ? undefined : this.view(runner);
    const isCovered = view?.coversAll(holdings);
    const prices = isCovered && view?.hasFreshPrices ? FRESH_PRICES : this.pricesOf(holdings);
    if (model.returnsMissing > 0 || model.awaitsFirstFit || prices.unpriced.length > 0)
      return { evidence: { prices, model } };

    const uncovered = isCovered ? undefined : whyNotCovered(runner, view, holdings);
    const isFlat = holdings.every(({ contract }) => contract.isExpired);
    if (!view?.coversAny) {
      const noLoss = this.tailProbabilities.map(() => ({ quantile: 0, mean: 0 }));
      return isFlat ? { evidence: { prices }, tails: noLoss } : { evidence: { prices, model, uncovered } };
    }

    const horizonRisk = view.horizonRisk(hours ?? hoursOf(holdings, this.market.grid, view.span.endMs), horizon, book);
    const tails = horizonRisk.losses.tails(holdings);
    if (!tails.every(({ quantile, mean }) => Number.isFinite(quantile + mean)))
      return { evidence: { prices, model, isNotFinite: true } };
    // A flat book's VaR of zero is exact, however few the scenarios.
    const evidence = {
      prices,
      model: isFlat ? undefined : model,
      uncovered,
      omission: horizonRisk.losses.doubt?.(holdings),
    };
    return { evidence, tails, bands: this.skipsBands ? undefined : horizonRisk.bands(holdings, tails), horizonRisk };
  }

  pricesOf(holdings: Holdings): PriceEvidence {
    return priceEvidenceOf(holdings, this.definition.staleAfterMs);
  }

  save(): ModelsState {
    return {
      runners: new Map(this.runners.map((runner) => [runner.definition.name, runner.save()])),
      traded: [...this.traded],
      outage: this.outage,
    };
  }

  private forget(): void {
    this.views.clear();
    this.modelEvidence.clear();
    this.figures.clear();
    evictResidents();
  }

  private universeOf({ definition }: ModelRunner): readonly string[] {
    return definition.universe ?? this.heldFactors;
  }
}

function whyNotCovered(runner: ModelRunner, view: ModelView | undefined, holdings: Holdings): string[] {
  const uncovered = factorsWhere(holdings, (riskFactor) => view?.assetOf(riskFactor) === undefined);
  return [...new Set(uncovered.map((riskFactor) => runner.whyNotCovered(riskFactor)))];
}
