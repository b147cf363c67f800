import type { Definition, Horizon } from "../definition/definition.js";
import { factorsOf, heldSymbols } from "../definition/market-setup.js";
import { Refusal } from "../errors.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { BarAdvance, Market } from "../market/market.js";
import type { Freshness, RiskFactor } from "../market/risk-factor.js";
import { evictResidents } from "../math/kernels/heap.js";
import { remembered } from "../math/remembered.js";
import type { Tail } from "../math/tails/empirical-tail.js";
import type { Book } from "../portfolio/book.js";
import type { Holdings } from "../portfolio/holdings.js";
import type { Band } from "../risk/bands/band.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import { listed } from "../wording.js";
import { awaitsOptimising, type BookWeights, weighBooks } from "./book-weights.js";
import { hoursOf } from "./horizons.js";
import { ModelRunner, type RunnerState } from "./model-runner.js";
import { type HorizonRisk, ModelView } from "./model-view.js";
import type { FitOutcome } from "./refit.js";
import type { FigureStatus } from "./status.js";

/** One book's risk under one model at one horizon. Without a horizon's risk there are no tails either. */
export interface Figure extends FigureStatus {
  readonly tails?: readonly Tail[];
  /** By level: how far estimation error may have put VaR from the truth. Absent where it cannot be worked out. */
  readonly bands?: readonly Band[];
  readonly horizonRisk?: HorizonRisk;
}

export interface ModelsState {
  readonly runners: ReadonlyMap<string, RunnerState>;
  readonly traded: readonly string[];
  readonly outage?: string;
}

const OK: FigureStatus = { status: "ok" };

/** The configured models, and the figure that each gives for any holdings. */
export class Models {
  readonly runners: readonly ModelRunner[];
  readonly tailProbabilities: readonly number[];
  /** Why the prices are older than they should be. It lasts until the next bar, unless it ends before that is due. */
  outage: string | undefined;
  private readonly traded: Set<string>;
  private heldFactors: readonly string[] = [];
  private readonly views = new Map<ModelRunner, ModelView>();
  /** For each model: by horizon, and by book too where it fits each. */
  private readonly figures = new Map<ModelRunner, Map<number | string, WeakMap<Holdings, Figure>>>();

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
    const key = runner.books.areRead ? `${horizon.bars}|${book.name}` : horizon.bars;
    const ofModel = remembered(this.figures, runner, () => new Map());
    const known = remembered(ofModel, key, () => new WeakMap<Holdings, Figure>());
    return remembered(known, holdings, () => this.assess(runner, holdings, horizon, book.name));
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
    return isSame ? own : this.assess(runner, holdings, horizon, book.name, hours);
  }

  private assess(
    runner: ModelRunner,
    holdings: Holdings,
    horizon: Horizon,
    book: string,
    hours?: readonly Calendar[],
  ): Figure {
    if (runner.returnsMissing > 0) return { status: "warming", reason: `needs ${runner.returnsMissing} more returns` };
    const view = this.view(runner);
    if (!view && runner.progress.pending) return { status: "warming", reason: "awaits its first fit" };
    const isCovered = view?.coversAll(holdings);
    const prices = isCovered && view?.hasFreshPrices ? OK : this.priceStanding(holdings);
    if (prices.status === "incomplete") return prices;
    const uncovered = isCovered ? [] : factorsWhere(holdings, (riskFactor) => view?.assetOf(riskFactor) === undefined);
    const standing: FigureStatus =
      uncovered.length > 0
        ? {
            status: "incomplete",
            reason: listed([...new Set(uncovered.map((riskFactor) => runner.whyNotCovered(riskFactor)))]),
          }
        : prices;
    if (!view?.coversAny)
      return uncovered.length > 0
        ? standing
        : { ...standing, tails: this.tailProbabilities.map(() => ({ quantile: 0, mean: 0 })) };
    const horizonRisk = view.horizonRisk(hours ?? hoursOf(holdings, this.market.grid, view.span.endMs), horizon, book);
    const tails = horizonRisk.losses.tails(holdings);
    const isUsable = tails.every(({ quantile, mean }) => Number.isFinite(quantile + mean));
    const doubt = standing.status === "incomplete" ? undefined : horizonRisk.losses.doubt?.(holdings);
    const { status, reason }: FigureStatus = doubt === undefined ? standing : { status: "incomplete", reason: doubt };
    return isUsable
      ? { status, reason, tails, bands: horizonRisk.bands(holdings, tails), horizonRisk }
      : { status: "incomplete", reason: "the figure is not a finite number" };
  }

  /** Whether the holdings' prices are there, and fresh. */
  priceStanding(holdings: Holdings): FigureStatus {
    const symbolsThatAre = (standing: Freshness): string[] =>
      factorsWhere(holdings, (riskFactor) => riskFactor.freshness(this.definition.staleAfterMs) === standing).map(
        ({ symbol }) => symbol,
      );
    const unpriced = symbolsThatAre("unpriced");
    if (unpriced.length > 0) return { status: "incomplete", reason: `no price yet for ${listed(unpriced)}` };
    const stale = symbolsThatAre("stale");
    return stale.length > 0 ? { status: "stale", reason: `no recent price for ${listed(stale)}` } : OK;
  }

  /** Nothing is `ok` during an outage. */
  withOutage<T extends FigureStatus>(standing: T): T {
    return this.outage !== undefined && standing.status === "ok"
      ? { ...standing, status: "stale", reason: this.outage }
      : standing;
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
    this.figures.clear();
    evictResidents();
  }

  private universeOf({ definition }: ModelRunner): readonly string[] {
    return definition.universe ?? this.heldFactors;
  }
}

function factorsWhere(holdings: Holdings, test: (riskFactor: RiskFactor) => boolean): RiskFactor[] {
  const found: RiskFactor[] = [];
  for (const { contract } of holdings) {
    if (contract.isExpired) continue;
    for (const riskFactor of contract.factors)
      if (test(riskFactor) && !found.includes(riskFactor)) found.push(riskFactor);
  }
  return found;
}
