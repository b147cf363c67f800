import { idOf } from "../limits/alert.js";
import { TemporaryLimits, type TemporaryLimitsState } from "../limits/temporary-limits.js";
import { Market, type MarketState } from "../market/market.js";
import type { Book } from "../portfolio/book.js";
import { Books, type BooksState } from "../portfolio/books.js";
import { Contracts, type ContractsState } from "../portfolio/contracts.js";
import { Blotter, type BlotterState } from "../portfolio/trades.js";
import { backtestRules } from "./backtest-rules.js";
import { Contest, type ContestState } from "./contest.js";
import type { Definition } from "./definition.js";
import { Gauge } from "./gauge.js";
import { LimitWatch, type LimitWatchState } from "./limit-watch.js";
import { setUpMarket } from "./market-setup.js";
import { Models, type ModelsState } from "./models.js";
import { type Shard, shardOf, WHOLE_FIRM } from "./shard.js";
import { type StressState, StressTests } from "./stress-tests.js";
import { Track, type TrackState } from "./track.js";

export interface DeskState {
  readonly market: MarketState;
  readonly contracts: ContractsState;
  readonly books: BooksState;
  readonly blotter: BlotterState;
  readonly models: ModelsState;
  readonly stress: StressState;
  readonly tracks: ReadonlyMap<string, TrackState>;
  readonly contests: ReadonlyMap<string, ContestState>;
  readonly temporaries: TemporaryLimitsState;
  readonly limits: ReadonlyMap<string, LimitWatchState>;
}

/** The parts of a monitor, built from a definition. Each takes from an earlier state whatever still applies to it. */
export class Desk {
  readonly market: Market;
  readonly contracts: Contracts;
  readonly books: Books;
  readonly blotter: Blotter;
  readonly models: Models;
  readonly stress: StressTests;
  readonly temporaries: TemporaryLimits;
  /** Those that this shard answers for, by name. Only they have tracks and contests. */
  readonly ownBooks: readonly Book[];
  /** For each book: by model, then by horizon. */
  readonly tracks: ReadonlyMap<Book, readonly Track[]>;
  readonly allTracks: readonly Track[];
  /** For each book, by horizon. */
  readonly contests: ReadonlyMap<Book, readonly Contest[]>;
  /** Every limit can be measured, but only those on the shard's own books are judged. */
  readonly allLimits: readonly LimitWatch[];
  readonly limits: readonly LimitWatch[];

  constructor(
    readonly definition: Definition,
    state: Partial<DeskState> = {},
    readonly shard: Shard = WHOLE_FIRM,
  ) {
    const { grid, quotings, instruments } = setUpMarket(definition);
    this.market = new Market(grid, quotings, state.market);
    this.contracts = new Contracts(this.market, instruments, state.contracts);
    this.books = new Books(definition.portfolios, this.contracts, state.books);
    this.blotter = new Blotter(state.blotter);
    this.models = new Models(definition, this.market, this.books.all, state.models);
    this.stress = new StressTests(definition.stress, this.market, this.models, state.stress);
    this.temporaries = new TemporaryLimits(state.temporaries);
    const rules = backtestRules(definition, grid);
    const tracksOf = (book: Book): Track[] =>
      this.models.runners.flatMap((runner) =>
        definition.horizons.map(
          (horizon, i) =>
            new Track(
              book,
              runner,
              horizon,
              definition.confidences,
              rules[i],
              this.contracts,
              state.tracks?.get(trackId({ book, runner, horizon })),
            ),
        ),
      );
    this.ownBooks = this.books.all.filter((book) => this.owns(book));
    this.tracks = new Map(this.ownBooks.map((book) => [book, tracksOf(book)]));
    this.allTracks = [...this.tracks.values()].flat();
    const contestsOf = (all: readonly Track[]): Contest[] =>
      all
        .filter(({ runner }) => runner === this.models.official)
        .map((official) => {
          const tracks = all.filter(({ horizon }) => horizon === official.horizon);
          return new Contest(tracks, official, state.tracks && state.contests?.get(contestId({ tracks, official })));
        });
    this.contests = new Map([...this.tracks].map(([book, tracks]) => [book, contestsOf(tracks)]));
    const gauge = new Gauge(definition, this.models, this.stress);
    this.allLimits = definition.limits.map(
      (limit) =>
        new LimitWatch(limit, this.books.named(limit.portfolio), gauge, this.temporaries, state.limits?.get(limit.id)),
    );
    this.limits = this.allLimits.filter(({ book }) => this.owns(book));
  }

  owns({ name }: Pick<Book, "name">): boolean {
    return shardOf(name, this.shard.count) === this.shard.index;
  }

  save(): DeskState {
    return {
      market: this.market.state,
      contracts: this.contracts.save(),
      books: this.books.save(),
      blotter: this.blotter.state,
      models: this.models.save(),
      stress: this.stress.save(),
      tracks: new Map(this.allTracks.map((track) => [trackId(track), track.save()])),
      contests: new Map([...this.contests.values()].flat().map((contest) => [contestId(contest), contest.state])),
      temporaries: this.temporaries.state,
      limits: new Map(this.limits.map((watch) => [watch.limit.id, watch.save()])),
    };
  }
}

/** A model that is changed under the same name starts a new record. */
function trackId({ book, runner, horizon }: Pick<Track, "book" | "runner" | "horizon">): string {
  const { name, method, options, window, seasonality } = runner.definition;
  return idOf(book.name, name, horizon.label, JSON.stringify([method, options, window, seasonality]));
}

/** A ranking starts anew when its models, its official model or its levels change. */
function contestId({ tracks, official }: Pick<Contest, "tracks" | "official">): string {
  return [...official.ids, ...tracks.map(trackId)].join("|");
}
