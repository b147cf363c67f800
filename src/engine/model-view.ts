import type { Span } from "../market/hours/bar-grid.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { Listing } from "../market/listing.js";
import type { Market } from "../market/market.js";
import { normal } from "../math/distributions/normal.js";
import { meanSquare } from "../math/moments.js";
import { remembered } from "../math/remembered.js";
import { observedValues } from "../models/sample.js";
import type { Moments } from "../models/steps.js";
import type { Contract } from "../portfolio/contract.js";
import type { Holdings } from "../portfolio/holdings.js";
import { type BandModel, soundBands } from "../risk/bands/band.js";
import type { Forecast, Outlook } from "../risk/forecast.js";
import { BookLosses } from "../risk/losses/book-losses.js";
import { EllipticalLosses } from "../risk/losses/elliptical-losses.js";
import type { LossModel, LossSetting, Stretch } from "../risk/losses/loss-model.js";
import type { Assets } from "../risk/losses/placement.js";
import { QuadraticLosses } from "../risk/losses/quadratic-losses.js";
import { ScenarioLosses } from "../risk/losses/scenario-losses.js";
import { WithStandIns } from "../risk/losses/stand-in.js";
import { WeightedLosses } from "../risk/losses/weighted-losses.js";
import type { Forecaster } from "../risk/method.js";
import type { Horizon } from "./definition.js";
import { spansAhead } from "./horizons.js";
import type { ModelRunner } from "./model-runner.js";

/** A model's view of one horizon, shared by all books that keep the same hours unless it fits each book. */
export interface Prospect {
  readonly hours: readonly Calendar[];
  readonly bars: number;
  readonly forecast: Forecast;
  readonly losses: LossModel;
  /** Undefined for holdings that need a stand-in, and wherever else the model cannot tell. */
  readonly bands: BandModel;
}

type ForecastSource = Pick<Forecaster, "forecast">;

/** A symbol without enough history is taken to be this many times as volatile as the most volatile that is known. */
const STAND_IN_FACTOR = 2;
const ONE_BAR: Horizon = { label: "1", bars: 1 };

/** What a fitted model foresees at the end of one bar. Each forecast is made when first asked for, and only once. */
export class ModelView {
  /** In the forecaster's order. */
  readonly listings: readonly Listing[];

  /** Whether every one of them has a fresh price, so that no book need look at its own. */
  readonly hasFreshPrices: boolean;
  private readonly assets: Assets;
  private readonly prospects = new Map<string, Prospect>();
  /** Numbered as they are asked for, since a forecaster keeps arrays for every key that it has ever seen. */
  private readonly stretchKeys = new Map<string, string>();
  /** Most books ask for what the last one did. */
  private latest: { calendars: readonly Calendar[]; horizon: Horizon; owner?: string; prospect: Prospect } | undefined;

  constructor(
    private readonly runner: ModelRunner,
    private readonly forecaster: Forecaster,
    private readonly market: Market,
    readonly span: Span,
    private readonly tailProbabilities: readonly number[],
    staleAfterMs: number,
  ) {
    this.listings = forecaster.symbols.map((symbol) => market.peek(symbol));
    this.hasFreshPrices = this.listings.every((listing) => listing.standing(staleAfterMs) === "fresh");
    this.assets = runner.assetsAmong(this.listings);
  }

  coversAll(holdings: Holdings): boolean {
    return this.assets.coverAll(holdings);
  }

  get coversAny(): boolean {
    return this.assets.places.size > 0;
  }

  assetOf(listing: Listing): number | undefined {
    return this.assets.places.get(listing);
  }

  covers(contract: Contract): boolean {
    return this.assets.cover(contract);
  }

  /** @param book Whose parameters to use, where each book has its own. */
  prospect(calendars: readonly Calendar[], horizon: Horizon, book?: string): Prospect {
    const { latest } = this;
    const owner = this.runner.books.areRead ? book : undefined;
    if (latest?.calendars === calendars && latest.horizon === horizon && latest.owner === owner) return latest.prospect;
    const key = `${horizon.bars} ${calendars.map((calendar) => this.market.grid.calendars.indexOf(calendar)).sort()}`;
    const id = owner === undefined ? key : `${key}|${owner}`;
    const prospect = remembered(this.prospects, id, () => this.foresee(key, calendars, horizon, owner));
    this.latest = { calendars, horizon, owner, prospect };
    return prospect;
  }

  /** Of one average bar in which every market is open. Valid until the next bar. */
  typicalMoments(): Moments {
    return this.forecaster.moments(
      this.outlook(
        "typical",
        1,
        this.listings.map(() => Float64Array.of(1)),
      ),
    );
  }

  /** With the standardised VaR at the first confidence: the model's own if it is elliptical, or else the normal's. */
  nextBarMoments(calendars: readonly Calendar[]): Moments & { quantile: number } {
    const { forecast } = this.prospect(calendars, ONE_BAR);
    if (forecast.kind === "elliptical") return { ...forecast, quantile: forecast.tails[0].quantile };
    const scales = this.runner.scaler.ahead(spansAhead(this.market.grid, calendars, this.span, ONE_BAR), this.listings);
    return {
      ...this.forecaster.moments(this.outlook("next", 1, scales)),
      quantile: -normal.quantile(this.tailProbabilities[0]),
    };
  }

  private foresee(key: string, hours: readonly Calendar[], horizon: Horizon, name: string | undefined): Prospect {
    const spans = spansAhead(this.market.grid, hours, this.span, horizon);
    const { scaler, definition } = this.runner;
    const book = name === undefined ? undefined : { name, past: this.runner.books.pastOf(name) };
    const outlook = { ...this.outlook(key, spans.length, scaler.ahead(spans, this.listings)), book };
    const forecast = this.forecaster.forecast(outlook);
    const settingOf = (source: ForecastSource): LossSetting => ({
      assets: this.assets,
      tailProbabilities: this.tailProbabilities,
      untilMs: spans[spans.length - 1].endMs,
      lifeOf: this.lives(source, outlook, spans),
      options: definition.optionTreatment,
    });
    const setting = settingOf(this.forecaster);
    const cautious = new Map<Listing, number>();
    const cautiousVolatility = (listing: Listing): number =>
      remembered(
        cautious,
        listing,
        () => this.cautiousVolatility(listing) * Math.hypot(...scaler.ahead(spans, [listing])[0]),
      );
    const lossesUnder = (other: ForecastSource): LossModel => lossModelOf(other.forecast(outlook), settingOf(other));
    const covered = lossModelOf(forecast, setting);
    const losses = new WithStandIns(covered, cautiousVolatility, setting);
    const bandModel = this.forecaster.bands?.({ outlook, forecast, setting, losses: covered, lossesUnder });
    const bands: BandModel = (holdings, tails) => {
      if (!bandModel) return undefined;
      if (this.coversAll(holdings)) return soundBands(bandModel(holdings, tails));
      const live = holdings.filter(({ contract }) => !contract.isExpired);
      return this.coversAll(live) ? soundBands(bandModel(live, tails)) : undefined;
    };
    return { hours, bars: spans.length, forecast, losses, bands };
  }

  /** With every market shut after an option's last bar, each path stops where the option is settled. */
  private lives(source: ForecastSource, outlook: Outlook, spans: readonly Span[]): LossSetting["lifeOf"] {
    const stretches = new Map<number, Stretch>();
    const lastButOneMs = spans.at(-2)?.endMs ?? Number.NEGATIVE_INFINITY;
    return ({ instrument: { payoff } }) => {
      if (payoff.expiryMs > lastButOneMs) return undefined;
      const bars = 1 + spans.findIndex(({ endMs }) => endMs >= payoff.expiryMs);
      return remembered(stretches, bars, () => {
        const key = remembered(this.stretchKeys, `${outlook.key} ${bars}`, () => `stretch ${this.stretchKeys.size}`);
        const scales = outlook.scales.map((own) => own.slice().fill(0, bars));
        return { bars, forecast: source.forecast({ ...outlook, key, scales }) };
      });
    };
  }

  private outlook(key: string, count: number, scales: readonly Float64Array[]): Outlook {
    return {
      key,
      count,
      scales,
      differences: this.listings.map(({ quoting }) => quoting.differences),
      tailProbabilities: this.tailProbabilities,
    };
  }

  private cautiousVolatility(listing: Listing): number {
    const unitOf = ({ quoting, state }: Listing): number => (quoting.differences ? Math.abs(state.price ?? 0) || 1 : 1);
    const known = [...this.assets.places].map(([other, asset]) => this.forecaster.volatility(asset) / unitOf(other));
    const own = observedValues(this.runner.window.sample([listing.symbol])[0]);
    return (
      STAND_IN_FACTOR * Math.max(Math.max(...known) * unitOf(listing), own.length > 0 ? Math.sqrt(meanSquare(own)) : 0)
    );
  }
}

function lossModelOf(forecast: Forecast, setting: LossSetting): LossModel {
  if (forecast.kind === "book") return new BookLosses(forecast, setting);
  if (forecast.kind === "scenarios")
    return forecast.chances
      ? new WeightedLosses(forecast, forecast.chances, setting)
      : new ScenarioLosses(forecast, setting);
  return setting.options === "delta" ? new EllipticalLosses(forecast, setting) : new QuadraticLosses(forecast, setting);
}
