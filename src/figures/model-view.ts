import type { Horizon } from "../definition/definition.js";
import type { Span } from "../market/hours/bar-grid.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { Market } from "../market/market.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { normal } from "../math/distributions/normal.js";
import { meanSquare } from "../math/moments.js";
import { remembered } from "../math/remembered.js";
import type { ReturnWindow } from "../models/return-window.js";
import { observedValues } from "../models/sample.js";
import type { Moments } from "../models/steps.js";
import type { Holdings } from "../portfolio/holdings.js";
import { type BandModel, soundBands } from "../risk/bands/band.js";
import { BlendLosses } from "../risk/blend/blend-losses.js";
import { checked } from "../risk/checks/checked.js";
import type { PegFinder } from "../risk/checks/pegs.js";
import type { Forecast, ForecastRequest } from "../risk/forecast.js";
import { BookLosses } from "../risk/losses/book-losses.js";
import { EllipticalLosses } from "../risk/losses/elliptical-losses.js";
import type { FactorIndex } from "../risk/losses/factor-index.js";
import type { LossModel, LossSetting, PartialHorizon } from "../risk/losses/loss-model.js";
import { WithProxies } from "../risk/losses/proxies.js";
import { QuadraticLosses } from "../risk/losses/quadratic-losses.js";
import { ScenarioLosses } from "../risk/losses/scenario-losses.js";
import { WeightedLosses } from "../risk/losses/weighted-losses.js";
import type { Forecaster } from "../risk/method.js";
import { isOpen, ONE_BAR, spansAhead } from "./horizons.js";
import type { MarketRunner } from "./market-runner.js";

/** A model's view of one horizon, shared by all books that keep the same hours unless it fits each book. */
export interface HorizonRisk {
  readonly hours: readonly Calendar[];
  readonly bars: number;
  readonly losses: LossModel;
  /** Undefined for holdings that need a proxy, and wherever else the model cannot tell. */
  readonly bands: BandModel;
  readonly pegOf?: PegFinder;
}

/** What a model foresees for the books in some hours. */
export interface BookView {
  /** Whether every risk factor of the model has a fresh price, so that no book need look at its own. */
  readonly hasFreshPrices: boolean;
  readonly coversAny: boolean;
  coversAll(holdings: Holdings): boolean;
  /** Undefined for a risk factor that it does not cover. */
  assetOf(riskFactor: RiskFactor): number | undefined;
  /** @param book Whose parameters to use, where each book has its own. */
  horizonRisk(hours: readonly Calendar[], horizon: Horizon, book: string): HorizonRisk;
}

type MarketRisk = HorizonRisk & { readonly forecast: Forecast };
type ForecastSource = Pick<Forecaster, "forecast">;

/** A symbol without enough history is taken to be this many times as volatile as the most volatile that is known. */
const PROXY_FACTOR = 2;

/** What a fitted model foresees in one market at the end of one bar. Each forecast is made once, when first asked for. */
export class ModelView implements BookView {
  readonly calendar: Calendar;
  /** In the forecaster's order. */
  readonly riskFactors: readonly RiskFactor[];
  readonly hasFreshPrices: boolean;
  readonly factorIndex: FactorIndex;
  private readonly horizonRisks = new Map<string, MarketRisk>();
  private typical: Moments | undefined;
  /** Numbered as they are asked for, since a forecaster keeps arrays for every key that it has ever seen. */
  private readonly partialKeys = new Map<string, string>();
  /** Most books ask for what the last one did. */
  private latest:
    | { calendars: readonly Calendar[]; horizon: Horizon; owner?: string; horizonRisk: MarketRisk }
    | undefined;

  constructor(
    private readonly runner: MarketRunner,
    private readonly forecaster: Forecaster,
    private readonly market: Market,
    readonly span: Span,
    private readonly tailProbabilities: readonly number[],
    staleAfterMs: number,
  ) {
    this.calendar = runner.calendar;
    this.riskFactors = forecaster.symbols.map((symbol) => market.peek(symbol));
    this.hasFreshPrices = this.riskFactors.every((riskFactor) => riskFactor.freshness(staleAfterMs) === "fresh");
    this.factorIndex = runner.factorIndexOf(this.riskFactors);
  }

  coversAll(holdings: Holdings): boolean {
    return this.factorIndex.coversAll(holdings);
  }

  get coversAny(): boolean {
    return this.factorIndex.places.size > 0;
  }

  assetOf(riskFactor: RiskFactor): number | undefined {
    return this.factorIndex.places.get(riskFactor);
  }

  /** Over this market's bars within the horizon of a book that keeps the given hours. It must have one. */
  horizonRisk(calendars: readonly Calendar[], horizon: Horizon, book?: string): MarketRisk {
    const { latest } = this;
    const owner = this.runner.books.areRead ? book : undefined;
    if (latest?.calendars === calendars && latest.horizon === horizon && latest.owner === owner)
      return latest.horizonRisk;
    const key = `${horizon.days ? horizon.label : horizon.bars} ${this.market.grid.keyOf(calendars)}`;
    const id = owner === undefined ? key : `${key}|${owner}`;
    const horizonRisk = remembered(this.horizonRisks, id, () => this.foresee(key, calendars, horizon, owner));
    this.latest = { calendars, horizon, owner, horizonRisk };
    return horizonRisk;
  }

  /** Of one average bar in which the market is open. Valid until the next bar. */
  typicalMoments(): Moments {
    this.typical ??= this.forecaster.moments(
      this.request(
        "typical",
        1,
        this.riskFactors.map(() => Float64Array.of(1)),
      ),
    );
    return this.typical;
  }

  /** With the standardised VaR at the first confidence: the model's own if it is elliptical, or else the normal's. */
  nextBarMoments(): Moments & { quantile: number } {
    const calendars = this.runner.hours;
    const { forecast } = this.horizonRisk(calendars, ONE_BAR);
    if (forecast.kind === "elliptical") return { ...forecast, quantile: forecast.tails[0].quantile };
    const scales = this.runner.scaler.ahead(
      spansAhead(this.market.grid, calendars, this.span, ONE_BAR),
      this.riskFactors,
    );
    return {
      ...this.forecaster.moments(this.request("next", 1, scales)),
      quantile: -normal.quantile(this.tailProbabilities[0]),
    };
  }

  private foresee(key: string, hours: readonly Calendar[], horizon: Horizon, name: string | undefined): MarketRisk {
    const whole = spansAhead(this.market.grid, hours, this.span, horizon);
    const spans = hours === this.runner.hours ? whole : whole.filter((span) => isOpen([this.calendar], span));
    const { scaler, definition, books, progress, window } = this.runner;
    const book = name === undefined ? undefined : { name, past: books.pastOf(name, progress.shortWindow) };
    const request = { ...this.request(key, spans.length, scaler.ahead(spans, this.riskFactors)), book };
    const forecast = this.forecaster.forecast(request);
    const settingOf = (source: ForecastSource): LossSetting => ({
      factorIndex: this.factorIndex,
      tailProbabilities: this.tailProbabilities,
      untilMs: whole[whole.length - 1].endMs,
      untilExpiryOf: this.partialHorizons(source, request, spans),
      optionTreatment: definition.optionTreatment,
    });
    const setting = settingOf(this.forecaster);
    const cautious = new Map<RiskFactor, number>();
    const cautiousVolatility = (riskFactor: RiskFactor): number =>
      remembered(
        cautious,
        riskFactor,
        () => this.cautiousVolatility(riskFactor) * Math.hypot(...scaler.ahead(spans, [riskFactor])[0]),
      );
    const lossesUnder = (other: ForecastSource): LossModel => lossModelOf(other.forecast(request), settingOf(other));
    const covered = lossModelOf(forecast, setting);
    const sound = checked(
      { forecastRequest: request, forecast, setting, losses: covered, lossesUnder },
      {
        forecaster: this.forecaster,
        window,
        methodSettings: definition.methodSettings,
        isDaily: this.market.grid.isDaily,
      },
    );
    const { bands: bandModel, pegOf } = sound;
    const losses = new WithProxies(sound.losses, cautiousVolatility, setting);
    const bands: BandModel = (holdings, tails) => {
      if (!bandModel) return undefined;
      if (this.coversAll(holdings)) return soundBands(bandModel, holdings, tails);
      const live = holdings.filter(({ contract }) => !contract.isExpired);
      return this.coversAll(live) ? soundBands(bandModel, live, tails) : undefined;
    };
    return { hours, bars: spans.length, forecast, losses, bands, pegOf };
  }

  /** With every market shut after a contract's last bar, each path stops where the contract is settled. */
  private partialHorizons(
    source: ForecastSource,
    request: ForecastRequest,
    spans: readonly Span[],
  ): LossSetting["untilExpiryOf"] {
    const partials = new Map<number, PartialHorizon>();
    const lastButOneMs = spans.at(-2)?.endMs ?? Number.NEGATIVE_INFINITY;
    return ({ expiryMs }) => {
      if (expiryMs > lastButOneMs) return undefined;
      const bars = 1 + spans.findIndex(({ endMs }) => endMs >= expiryMs);
      return remembered(partials, bars, () => {
        const key = remembered(this.partialKeys, `${request.key} ${bars}`, () => `stretch ${this.partialKeys.size}`);
        const scales = request.scales.map((own) => own.slice().fill(0, bars));
        return { bars, forecast: source.forecast({ ...request, key, scales, partOf: request.scales }) };
      });
    };
  }

  private request(key: string, count: number, scales: readonly Float64Array[]): ForecastRequest {
    return {
      key,
      count,
      scales,
      differences: this.riskFactors.map(({ moveKind }) => moveKind.unit === "price"),
      tailProbabilities: this.tailProbabilities,
    };
  }

  /** Of one bar, for a risk factor that is not covered. `window` holds what returns it has. */
  cautiousVolatility(riskFactor: RiskFactor, window: ReturnWindow = this.runner.window): number {
    const unitOf = ({ moveKind, state }: RiskFactor): number => moveKind.movePerReturn(state.price ?? 0);
    const known = [...this.factorIndex.places].map(
      ([other, asset]) => this.forecaster.volatility(asset) / unitOf(other),
    );
    const own = observedValues(window.sample([riskFactor.symbol])[0]);
    return (
      PROXY_FACTOR * Math.max(Math.max(...known) * unitOf(riskFactor), own.length > 0 ? Math.sqrt(meanSquare(own)) : 0)
    );
  }
}

function lossModelOf(forecast: Forecast, setting: LossSetting): LossModel {
  if (forecast.kind === "blend") return new BlendLosses(forecast, setting);
  if (forecast.kind === "book") return new BookLosses(forecast, setting);
  if (forecast.kind === "scenarios")
    return forecast.chances
      ? new WeightedLosses(forecast, forecast.chances, setting)
      : new ScenarioLosses(forecast, setting);
  return setting.optionTreatment === "delta"
    ? new EllipticalLosses(forecast, setting)
    : new QuadraticLosses(forecast, setting);
}
