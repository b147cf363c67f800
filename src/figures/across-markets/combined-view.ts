import type { Horizon } from "../../definition/definition.js";
import type { BarGrid, Span } from "../../market/hours/bar-grid.js";
import type { Calendar } from "../../market/hours/calendar.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { remembered } from "../../math/remembered.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { type BandModel, soundBands } from "../../risk/bands/band.js";
import type { PegFinder } from "../../risk/checks/pegs.js";
import { FactorIndex } from "../../risk/losses/factor-index.js";
import { WithProxies } from "../../risk/losses/proxies.js";
import { isOpen, spansAhead } from "../horizons.js";
import type { ModelRunner } from "../model-runner.js";
import type { BookView, HorizonRisk, ModelView } from "../model-view.js";
import type { MoveHistory } from "../move-history.js";
import { CombinedLosses } from "./combined-losses.js";
import type { Link } from "./dependence.js";
import { Legs } from "./legs.js";
import { type Accrual, accrualsOf, overlapOf } from "./overlap.js";
import { rowsNeeded } from "./paired-moves.js";

/** What a model foresees at the end of one bar for books over several markets. */
export class CombinedView implements BookView {
  readonly hasFreshPrices: boolean;
  readonly coversAny: boolean;
  private readonly factorIndex: FactorIndex;
  private readonly splitter: Legs;
  private readonly horizonRisks = new Map<string, HorizonRisk>();

  /** @param views Of those markets in which the model is ready; at least one. The others' symbols take a proxy. */
  constructor(
    private readonly runner: ModelRunner,
    private readonly views: readonly ModelView[],
    private readonly grid: BarGrid,
    private readonly history: MoveHistory,
    private readonly tailProbabilities: readonly number[],
  ) {
    this.hasFreshPrices = views.every(({ hasFreshPrices }) => hasFreshPrices);
    this.coversAny = views.some(({ coversAny }) => coversAny);
    this.factorIndex = new FactorIndex(new Map(views.flatMap(({ factorIndex }) => [...factorIndex.places])));
    this.splitter = new Legs(this.span.endMs);
  }

  coversAll(holdings: Holdings): boolean {
    return this.factorIndex.coversAll(holdings);
  }

  assetOf(riskFactor: RiskFactor): number | undefined {
    return this.factorIndex.places.get(riskFactor);
  }

  horizonRisk(hours: readonly Calendar[], horizon: Horizon, book: string): HorizonRisk {
    const owner = this.runner.readsBooks ? book : "";
    const key = `${horizon.label}|${this.grid.keyOf(hours)}|${owner}`;
    return remembered(this.horizonRisks, key, () => this.foresee(hours, horizon, book));
  }

  private get span(): Span {
    return this.views[0].span;
  }

  private foresee(hours: readonly Calendar[], horizon: Horizon, book: string): HorizonRisk {
    const { factorIndex, tailProbabilities, runner } = this;
    const spans = spansAhead(this.grid, hours, this.span, horizon);
    const untilMs = spans[spans.length - 1].endMs;
    const open = this.views.filter(
      ({ calendar, coversAny }) => coversAny && spans.some((own) => isOpen([calendar], own)),
    );
    const links = new Map<string, Link>();
    const covered = new CombinedLosses({
      splitter: this.splitter,
      markets: new Map(open.map((view) => [view.calendar, view.horizonRisk(hours, horizon, book)])),
      linkOf: (...pair) => remembered(links, this.grid.keyOf(pair), () => this.link(pair, spans)),
      rowsNeeded: rowsNeeded(runner.definition.window),
      levels: tailProbabilities.length,
      untilMs,
    });
    const cautious = new Map<RiskFactor, number>();
    const cautiousVolatility = (riskFactor: RiskFactor): number =>
      remembered(cautious, riskFactor, () => {
        const { window } = runner.in(riskFactor.calendar);
        const ofOneBar = Math.max(...this.views.map((view) => view.cautiousVolatility(riskFactor, window)));
        return ofOneBar * Math.hypot(...runner.scaler.ahead(spans, [riskFactor])[0]);
      });
    const bands: BandModel = (holdings, tails) => {
      const live = this.coversAll(holdings) ? holdings : holdings.filter(({ contract }) => !contract.isExpired);
      return this.coversAll(live) ? soundBands(covered.bands.bind(covered), live, tails) : undefined;
    };
    const losses = new WithProxies(covered, cautiousVolatility, { factorIndex, tailProbabilities, untilMs });
    const finders = open.flatMap((view) => view.horizonRisk(hours, horizon, book).pegOf ?? []);
    const pegOf: PegFinder = (holdings, tails) => finders.map((find) => find(holdings, tails)).find(Boolean);
    return { hours, bars: spans.length, losses, bands, pegOf };
  }

  private link(pair: readonly [Calendar, Calendar], spans: readonly Span[]): Link {
    const own = pair.map((calendar) => spans.filter((span) => isOpen([calendar], span)));
    const [first, second] = pair.map((calendar, i): Accrual[] =>
      accrualsOf(calendar, this.span.endMs, own[i], this.runner.scaler.scales(calendar, own[i])),
    );
    const bars = Math.min(own[0].length, own[1].length);
    return { moves: this.history.pairOf(...pair), bars, overlap: overlapOf(first, second) };
  }
}
