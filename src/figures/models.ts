import type { Definition, Horizon } from "../definition/definition.js";
import { factorsOf, heldSymbols } from "../definition/market-setup.js";
import { Refusal } from "../errors.js";
import type { DoubtedJump } from "../market/doubted-jump.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { BarAdvance, Market } from "../market/market.js";
import { evictResidents } from "../math/kernels/heap.js";
import { remembered } from "../math/remembered.js";
import { type Book, calendarsOf } from "../portfolio/book.js";
import type { Holdings } from "../portfolio/holdings.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import type { JointMoments } from "./across-markets/joint-moments.js";
import { BarViews, isWarming } from "./bar-views.js";
import { awaitsOptimising, type BookWeights, weighBooks } from "./book-weights.js";
import { type Caveats, caveatsOf } from "./caveats.js";
import { corrected } from "./corrected-figure.js";
import { FRESH_PRICES, factorsWhere, priceEvidenceOf } from "./evidence.js";
import type { Figure } from "./figure.js";
import { hoursOf } from "./horizons.js";
import type { Lapse } from "./lapses.js";
import type { MarketRunner } from "./market-runner.js";
import { ModelRunner, type RunnerState } from "./model-runner.js";
import type { BookView } from "./model-view.js";
import type { MoveHistory } from "./move-history.js";
import { type FitOutcome, type PendingFit, runFit } from "./refit.js";
import type { PriceEvidence } from "./status.js";

export interface ModelsState {
  readonly runners: ReadonlyMap<string, RunnerState>;
  readonly traded: readonly string[];
  readonly outage?: string;
  readonly lapses?: readonly Lapse[];
}

/** A day may bring any number of what-ifs, so their figures go when their holdings do. Weak entries are too dear for all. */
interface KnownFigures {
  readonly held: Map<Holdings, Figure>;
  readonly proposed: WeakMap<Holdings, Figure>;
}

/** The configured models, and the figure that each gives for any holdings. */
export class Models {
  readonly runners: readonly ModelRunner[];
  readonly tailProbabilities: readonly number[];
  /** Why the prices are older than they should be. It lasts until the next bar, unless it ends before that is due. */
  outage: string | undefined;
  /** These last until the pipeline withdraws them, since bars go on closing meanwhile. */
  lapses: readonly Lapse[];
  private readonly traded: Set<string>;
  private views: BarViews;
  /** For each model: by horizon, and by book too where it fits each. */
  private readonly figures = new Map<ModelRunner, Map<string, KnownFigures>>();
  /** By model and book, where the method learns from outcomes. */
  private readonly corrections = new Map<ModelRunner, Map<string, number>>();
  private caveats = new WeakMap<Holdings, Caveats>();
  private skipsBands = false;

  constructor(
    private readonly definition: Definition,
    private readonly market: Market,
    private readonly books: readonly Book[],
    private readonly history: MoveHistory,
    state?: ModelsState,
  ) {
    this.traded = new Set(state?.traded);
    const held = this.heldFactors();
    this.runners = definition.models.map(
      (model) => new ModelRunner(model, market, definition.staleAfterMs, held, state?.runners.get(model.name)),
    );
    this.tailProbabilities = definition.confidences.map(tailProbabilityOf);
    this.outage = state?.outage;
    this.lapses = state?.lapses ?? [];
    this.views = this.newViews();
  }

  /** With the outage, if there is one. */
  get allLapses(): readonly Lapse[] {
    return this.outage === undefined ? this.lapses : [{ reason: this.outage }, ...this.lapses];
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
    if (tradedSymbols.every((symbol) => this.traded.has(symbol))) return;
    for (const symbol of tradedSymbols) this.traded.add(symbol);
    const held = this.heldFactors();
    for (const runner of this.runners) runner.follow(held);
  }

  /** To be taken before a bar moves the prices, and given to `advance`. Empty unless a model reads the books' past. */
  openingWeights(): BookWeights {
    return weighBooks(this.runners.some(({ markets }) => markets[0].books.past) ? this.books : []);
  }

  advance(advance: BarAdvance, opening: BookWeights): void {
    this.outage = undefined;
    this.requestFits(this.runners.flatMap((runner) => runner.advance(advance, opening)));
  }

  requestFits(runs: readonly MarketRunner[] = this.runs): void {
    const isReady = ({ own }: Book): boolean =>
      calendarsOf(own).some((calendar) => this.official.in(calendar).forecaster);
    const weigh = (): BookWeights => weighBooks(this.books.filter((book) => !awaitsOptimising(book, isReady)));
    for (const run of runs) run.requestFitIfDue(weigh, this.tailProbabilities);
    this.forget();
  }

  pendingFits(): PendingFit[] {
    return this.runs.flatMap((run) => {
      const { id, definition, progress, isFitDue: isDue } = run;
      const canBePutOff = run.canPutOffFit && definition.name !== this.definition.officialModel;
      return progress.pending ? [{ id, request: progress.pending, isDue, canBePutOff }] : [];
    });
  }

  /** In this thread, on the latest window. */
  fitAll(): void {
    for (const run of this.runs) run.abandonFit();
    this.requestFits();
    for (const { id, request } of this.pendingFits()) this.install(id, runFit(request));
  }

  /** Returns what is worth logging about it. */
  install(id: PendingFit["id"], outcome: FitOutcome): string[] {
    const run = this.runs.find((other) => other.id === id);
    if (!run) throw new Error(`No model asked for the fit ${id}`);
    const before = run.progress.notes;
    run.install(outcome);
    this.forget();
    const { notes } = run.progress;
    return notes.length === before.length ? [] : notes.map((note) => `Model ${run.definition.name}: ${note}`);
  }

  /** The same object until the next bar or fit. */
  moments(runner: ModelRunner): JointMoments {
    return this.views.moments(runner);
  }

  /** The model's runs in the markets of the holdings. Flat ones can do with any that has been fitted. */
  runsFor(runner: ModelRunner, holdings: Holdings): readonly MarketRunner[] {
    const { grid, state } = this.market;
    if (grid.calendars.length === 1) return runner.markets;
    if (isFlat(holdings)) return [runner.inUse.find((run) => this.views.viewIn(run)) ?? runner.main];
    return hoursOf(holdings, grid, state.span?.endMs ?? 0).map((calendar) => runner.in(calendar));
  }

  /** Worked out once for each bar, however many events and limits ask for it. `book` says whose parameters to use. */
  figure(runner: ModelRunner, holdings: Holdings, horizon: Horizon, book: Pick<Book, "name"> & Partial<Book>): Figure {
    const key = runner.readsBooks ? `${horizon.label}|${book.name}` : horizon.label;
    const ofModel = remembered(this.figures, runner, () => new Map());
    const known = remembered(ofModel, key, (): KnownFigures => ({ held: new Map(), proposed: new WeakMap() }));
    const memory = holdings === book.holdings ? known.held : known.proposed;
    const figure = remembered(memory, holdings, () => this.assess(runner, holdings, horizon, book.name));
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

  caveatsOf(holdings: Holdings): Caveats {
    return remembered(this.caveats, holdings, () => caveatsOf(holdings));
  }

  /** After a contract has changed its factors. */
  forgetLinks(): void {
    this.caveats = new WeakMap();
    for (const run of this.runs) run.forgetPlacements();
    this.forget();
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
    const runs = this.runsFor(runner, holdings);
    const model = runs.length === 1 ? this.views.evidenceOf(runs[0]) : this.views.evidenceAcross(runs);
    const isWider = hours !== undefined && !isFlat(holdings);
    const view = runs.length === 1 && !isWider ? this.views.viewIn(runs[0]) : this.views.viewAcross(runner, runs);
    const isCovered = view?.coversAll(holdings);
    const { isDirect, proxied } = this.caveatsOf(holdings);
    const prices = isCovered && isDirect && view?.hasFreshPrices ? FRESH_PRICES : this.pricesOf(holdings);
    if (isWarming(model) || prices.unpriced.length > 0) return { evidence: { prices, model } };

    const isEmpty = isCovered ? holdings.length === 0 : isFlat(holdings);
    const uncovered = isCovered ? undefined : whyNotCovered(runner, view, holdings);
    if (!view?.coversAny) {
      const noLoss = this.tailProbabilities.map(() => ({ quantile: 0, mean: 0 }));
      return isEmpty ? { evidence: { prices }, tails: noLoss } : { evidence: { prices, model, uncovered } };
    }

    const horizonRisk = view.horizonRisk(isWider ? hours : this.hoursOf(runs), horizon, book);
    const tails = horizonRisk.losses.tails(holdings);
    if (!tails.every(({ quantile, mean }) => Number.isFinite(quantile + mean)))
      return { evidence: { prices, model, isNotFinite: true } };
    // A flat book's VaR of zero is exact, however few the scenarios.
    const evidence = {
      prices,
      model: isEmpty ? undefined : model,
      uncovered,
      proxied,
      omission: horizonRisk.losses.doubt?.(holdings),
      peg: horizonRisk.pegOf?.(holdings, tails),
    };
    return { evidence, tails, bands: this.skipsBands ? undefined : horizonRisk.bands(holdings, tails), horizonRisk };
  }

  pricesOf(holdings: Holdings): PriceEvidence {
    return priceEvidenceOf(holdings, this.definition.staleAfterMs);
  }

  /** The first that moved any of the holdings. They are worked out only if there is any. */
  doubtedJumpOf(holdings: () => Holdings): DoubtedJump | undefined {
    return this.market.state.jumps?.find(
      ({ symbol }) => factorsWhere(holdings(), (one) => one.symbol === symbol).length > 0,
    );
  }

  save(): ModelsState {
    return {
      runners: new Map(this.runners.map((runner) => [runner.definition.name, runner.save()])),
      traded: [...this.traded],
      outage: this.outage,
      lapses: this.lapses,
    };
  }

  private get runs(): MarketRunner[] {
    return this.runners.flatMap(({ markets }) => markets);
  }

  private hoursOf(runs: readonly MarketRunner[]): readonly Calendar[] {
    return runs.length === 1 ? runs[0].hours : runs.map(({ calendar }) => calendar);
  }

  private newViews(): BarViews {
    return new BarViews(this.market, this.history, this.tailProbabilities, this.definition.staleAfterMs);
  }

  private forget(): void {
    this.views = this.newViews();
    this.figures.clear();
    evictResidents();
  }

  private heldFactors(): string[] {
    return factorsOf(this.definition, [...heldSymbols(this.definition), ...this.traded]);
  }
}

function isFlat(holdings: Holdings): boolean {
  return holdings.every(({ contract }) => contract.isExpired);
}

function whyNotCovered(runner: ModelRunner, view: BookView | undefined, holdings: Holdings): string[] {
  const factors = new Set(holdings.flatMap(({ contract }) => (contract.isExpired ? [] : contract.factors)));
  const uncovered = [...factors].filter((riskFactor) => view?.assetOf(riskFactor) === undefined);
  return [...new Set(uncovered.map((riskFactor) => runner.in(riskFactor.calendar).whyNotCovered(riskFactor)))];
}
