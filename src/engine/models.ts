import { Refusal } from "../errors.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { Listing, PriceStanding } from "../market/listing.js";
import type { Market, Passage } from "../market/market.js";
import type { Tail } from "../math/empirical-tail.js";
import { evictResidents } from "../math/kernels/heap.js";
import { remembered } from "../math/remembered.js";
import type { Book } from "../portfolio/book.js";
import type { Holdings } from "../portfolio/holdings.js";
import type { Band } from "../risk/bands/band.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import { awaitsOptimising, type BookWeights, weighBooks } from "./book-weights.js";
import type { Definition, Horizon } from "./definition.js";
import type { Status } from "./events.js";
import { hoursOf } from "./horizons.js";
import { factorsOf, heldSymbols } from "./market-setup.js";
import { ModelRunner, type RunnerState } from "./model-runner.js";
import { ModelView, type Prospect } from "./model-view.js";
import type { FitOutcome } from "./refit.js";
import { listed } from "./wording.js";

export interface Standing {
  readonly status: Status;
  readonly reason?: string;
}

/** One book's risk under one model at one horizon. Without a prospect there are no tails either. */
export interface Figure extends Standing {
  readonly tails?: readonly Tail[];
  /** By level: how far estimation error may have put VaR from the truth. Absent where it cannot be worked out. */
  readonly bands?: readonly Band[];
  readonly prospect?: Prospect;
}

export interface ModelsState {
  readonly runners: ReadonlyMap<string, RunnerState>;
  readonly traded: readonly string[];
  readonly outage?: string;
}

const OK: Standing = { status: "ok" };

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

  advance(passage: Passage, opening: BookWeights): void {
    this.outage = undefined;
    for (const runner of this.runners) runner.advance(passage, this.universeOf(runner), opening);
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
    const ownHours = own.prospect?.hours ?? hours;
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
    const uncovered = isCovered ? [] : factorsWhere(holdings, (listing) => view?.assetOf(listing) === undefined);
    const standing: Standing =
      uncovered.length > 0
        ? {
            status: "incomplete",
            reason: listed([...new Set(uncovered.map((listing) => runner.whyNotCovered(listing)))]),
          }
        : prices;
    if (!view?.coversAny)
      return uncovered.length > 0
        ? standing
        : { ...standing, tails: this.tailProbabilities.map(() => ({ quantile: 0, mean: 0 })) };
    const prospect = view.prospect(hours ?? hoursOf(holdings, this.market.grid, view.span.endMs), horizon, book);
    const tails = prospect.losses.tails(holdings);
    const isUsable = tails.every(({ quantile, mean }) => Number.isFinite(quantile + mean));
    const doubt = standing.status === "incomplete" ? undefined : prospect.losses.doubt?.(holdings);
    const { status, reason }: Standing = doubt === undefined ? standing : { status: "incomplete", reason: doubt };
    return isUsable
      ? { status, reason, tails, bands: prospect.bands(holdings, tails), prospect }
      : { status: "incomplete", reason: "the figure is not a finite number" };
  }

  /** Whether the holdings' prices are there, and fresh. */
  priceStanding(holdings: Holdings): Standing {
    const symbolsThatAre = (standing: PriceStanding): string[] =>
      factorsWhere(holdings, (listing) => listing.standing(this.definition.staleAfterMs) === standing).map(
        ({ symbol }) => symbol,
      );
    const unpriced = symbolsThatAre("unpriced");
    if (unpriced.length > 0) return { status: "incomplete", reason: `no price yet for ${listed(unpriced)}` };
    const stale = symbolsThatAre("stale");
    return stale.length > 0 ? { status: "stale", reason: `no recent price for ${listed(stale)}` } : OK;
  }

  /** Nothing is `ok` during an outage. */
  withOutage<T extends Standing>(standing: T): T {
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

function factorsWhere(holdings: Holdings, test: (listing: Listing) => boolean): Listing[] {
  const found: Listing[] = [];
  for (const { contract } of holdings) {
    if (contract.isExpired) continue;
    for (const listing of contract.factors) if (test(listing) && !found.includes(listing)) found.push(listing);
  }
  return found;
}
