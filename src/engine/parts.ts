import type { Definition } from "../definition/definition.js";
import { setUpMarket } from "../definition/market-setup.js";
import { ONE_BAR } from "../figures/horizons.js";
import { LimitMeasures } from "../figures/limit-measures.js";
import type { ModelRunner } from "../figures/model-runner.js";
import { Models, type ModelsState } from "../figures/models.js";
import { type HistoryState, MoveHistory } from "../figures/move-history.js";
import { StressTests } from "../figures/stress-tests.js";
import { idOf } from "../limits/alert.js";
import { TemporaryLimits, type TemporaryLimitsState } from "../limits/temporary-limits.js";
import { Market, type MarketState } from "../market/market.js";
import type { Book } from "../portfolio/book.js";
import { Books, type BooksState } from "../portfolio/books.js";
import { Contracts, type ContractsState } from "../portfolio/contracts.js";
import { type RecordsState, TradeRecords } from "../portfolio/trade-records.js";
import { Blotter, type BlotterState } from "../portfolio/trades.js";
import { METHODS } from "../risk/methods.js";
import { LimitWatch, type LimitWatchState } from "./alerts/limit-watch.js";
import { backtestRules } from "./scoring/backtest-rules.js";
import { BacktestSeries, type SeriesState } from "./scoring/backtest-series.js";
import { Correction, type CorrectionState } from "./scoring/corrections.js";
import { ModelRanking, type RankingState } from "./scoring/model-ranking.js";
import { type Shard, shardOf, WHOLE_FIRM } from "./shard.js";

export interface PartsState {
  readonly market: MarketState;
  readonly contracts: ContractsState;
  readonly books: BooksState;
  readonly blotter: BlotterState;
  readonly records?: RecordsState;
  readonly models: ModelsState;
  readonly history: HistoryState;
  readonly series: ReadonlyMap<string, SeriesState>;
  readonly rankings: ReadonlyMap<string, RankingState>;
  readonly corrections?: ReadonlyMap<string, CorrectionState>;
  readonly temporaries: TemporaryLimitsState;
  readonly limits: ReadonlyMap<string, LimitWatchState>;
}

/** The parts of a monitor, built from a definition. Each takes from an earlier state whatever still applies to it. */
export class EngineParts {
  readonly market: Market;
  readonly contracts: Contracts;
  readonly books: Books;
  readonly blotter: Blotter;
  readonly records: TradeRecords;
  readonly history: MoveHistory;
  readonly models: Models;
  readonly stress: StressTests;
  readonly temporaries: TemporaryLimits;
  /** Those that this shard answers for, by name. Only they have series and rankings. */
  readonly ownBooks: readonly Book[];
  /** For each book: by model, then by horizon. */
  readonly seriesByBook: ReadonlyMap<Book, readonly BacktestSeries[]>;
  readonly allSeries: readonly BacktestSeries[];
  /** For each book, by horizon. */
  readonly rankings: ReadonlyMap<Book, readonly ModelRanking[]>;
  readonly allRankings: readonly ModelRanking[];
  /** The models that learn from outcomes. */
  readonly learners: readonly ModelRunner[];
  /** For the shard's own books, and for their children, whose figures go into their diversification. */
  readonly corrections: ReadonlyMap<Book, readonly Correction[]>;
  /** Every limit can be measured, but only those on the shard's own books are judged. */
  readonly allLimits: readonly LimitWatch[];
  readonly limits: readonly LimitWatch[];

  constructor(
    readonly definition: Definition,
    state: Partial<PartsState> = {},
    readonly shard: Shard = WHOLE_FIRM,
  ) {
    const { grid, quotings, instruments } = setUpMarket(definition);
    this.market = new Market(grid, quotings, state.market);
    this.contracts = new Contracts(this.market, instruments, definition.staleAfterMs, state.contracts);
    this.books = new Books(definition.portfolios, this.contracts, state.books);
    this.blotter = new Blotter(state.blotter);
    this.records = new TradeRecords(state.records);
    const windows = definition.models.flatMap(({ name, window }) =>
      name === definition.officialModel ? [window] : [],
    );
    this.history = new MoveHistory(this.market, windows[0], state.history);
    this.models = new Models(definition, this.market, this.books.all, this.history, state.models);
    this.contracts.isModelled = (riskFactor) => this.models.official.in(riskFactor.calendar).isFittedTo(riskFactor);
    this.relink();
    this.stress = new StressTests(definition.stress, this.market, this.models, this.history, instruments);
    this.temporaries = new TemporaryLimits(state.temporaries);
    const rules = backtestRules(definition, grid);
    const seriesOf = (book: Book): BacktestSeries[] =>
      this.models.runners.flatMap((runner) =>
        definition.horizons.map(
          (horizon, i) =>
            new BacktestSeries(
              book,
              runner,
              horizon,
              definition.confidences,
              rules[i],
              this.contracts,
              state.series?.get(seriesId({ book, runner, horizon })),
            ),
        ),
      );
    this.ownBooks = this.books.all.filter((book) => this.owns(book));
    this.seriesByBook = new Map(this.ownBooks.map((book) => [book, seriesOf(book)]));
    this.allSeries = [...this.seriesByBook.values()].flat();
    const rankingsOf = (all: readonly BacktestSeries[]): ModelRanking[] =>
      all
        .filter(({ runner }) => runner === this.models.official)
        .map((official) => {
          const members = all.filter(({ horizon }) => horizon === official.horizon);
          return new ModelRanking(
            members,
            official,
            state.series && state.rankings?.get(rankingId({ members, official })),
          );
        });
    this.rankings = new Map([...this.seriesByBook].map(([book, members]) => [book, rankingsOf(members)]));
    this.allRankings = [...this.rankings.values()].flat();
    this.learners = this.models.runners.filter(({ definition }) => METHODS[definition.method].learnsFromOutcomes);
    const correctionsOf = (book: Book): Correction[] =>
      this.learners.map(
        (runner) =>
          new Correction(
            book,
            runner,
            this.models,
            state.series && state.corrections?.get(correctionId({ book, runner })),
          ),
      );
    const watched = new Set(this.learners.length > 0 ? this.ownBooks.flatMap((book) => [book, ...book.children]) : []);
    this.corrections = new Map([...watched].map((book) => [book, correctionsOf(book)]));
    const measures = new LimitMeasures(definition, this.models, this.stress);
    this.allLimits = definition.limits.map(
      (limit) =>
        new LimitWatch(
          limit,
          this.books.named(limit.portfolio),
          measures,
          this.temporaries,
          state.limits?.get(limit.id),
        ),
    );
    this.limits = this.allLimits.filter(({ book }) => this.owns(book));
  }

  /** To be called after each bar's prices, and after a fit. */
  relink(): void {
    if (this.contracts.relink()) this.models.forgetLinks();
  }

  /** To be called before anything reads the contracts, after bars that only warmed the models. */
  catchUp(): void {
    if (this.contracts.catchUp()) this.relink();
  }

  owns({ name }: Pick<Book, "name">): boolean {
    return shardOf(name, this.shard.count) === this.shard.index;
  }

  save(): PartsState {
    return {
      market: this.market.state,
      contracts: this.contracts.save(),
      books: this.books.save(),
      blotter: this.blotter.state,
      records: this.records.state,
      models: this.models.save(),
      history: this.history.save(),
      series: new Map(this.allSeries.map((series) => [seriesId(series), series.save()])),
      rankings: new Map(this.allRankings.map((ranking) => [rankingId(ranking), ranking.state])),
      corrections: new Map([...this.corrections.values()].flat().map((own) => [correctionId(own), own.state])),
      temporaries: this.temporaries.state,
      limits: new Map(this.limits.map((watch) => [watch.limit.id, watch.save()])),
    };
  }
}

/** A model that is changed under the same name starts a new record. */
function seriesId({ book, runner, horizon }: Pick<BacktestSeries, "book" | "runner" | "horizon">): string {
  const { name, method, methodSettings, window, seasonality, optionTreatment, universe } = runner.definition;
  // Ids are stored, so what a model does not set adds nothing to them.
  const scope = optionTreatment || universe ? [optionTreatment ?? null, universe ?? null] : [];
  return idOf(book.name, name, horizon.label, JSON.stringify([method, methodSettings, window, seasonality, ...scope]));
}

/** The shard of a book's new parent has none of its past, so a move starts it anew on every shard. */
function correctionId({ book, runner }: Pick<Correction, "book" | "runner">): string {
  return idOf(seriesId({ book, runner, horizon: ONE_BAR }), book.parent?.name ?? "");
}

/** A ranking starts anew when its models, its official model or its levels change. */
function rankingId({ members, official }: Pick<ModelRanking, "members" | "official">): string {
  return [...official.ids, ...members.map(seriesId)].join("|");
}
