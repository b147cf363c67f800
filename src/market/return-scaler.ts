import { allowanceAfter, type GapAllowance, MIN_GAP_BARS, observe, wideningOf } from "./gap-allowance.js";
import type { BarGrid, Span } from "./hours/bar-grid.js";
import type { Calendar } from "./hours/calendar.js";
import type { BarAdvance } from "./market.js";
import type { RiskFactor } from "./risk-factor.js";
import { Seasonality, type SeasonalityState } from "./seasonality.js";

export interface ScalerState {
  /** For each symbol, the variance of the bars since its last price, in units of an average bar's. */
  readonly elapsed: Map<string, number>;
  readonly seasons: Map<string, SeasonalityState>;
  /** For each symbol that has lately had a gap. */
  allowances?: Map<string, GapAllowance>;
}

/** Puts returns on the footing of one average bar, whatever their time of day and however long they took, and back. */
export class ReturnScaler {
  private readonly seasons = new Map<Calendar, Seasonality>();

  constructor(
    private readonly grid: BarGrid,
    isSeasonal: boolean,
    private readonly staleAfterMs: number,
    readonly state: ScalerState = { elapsed: new Map(), seasons: new Map() },
  ) {
    for (const calendar of isSeasonal && !grid.isDaily ? grid.calendars : []) {
      const season = new Seasonality(calendar, grid.barMs, state.seasons.get(calendar.id));
      this.seasons.set(calendar, season);
      state.seasons.set(calendar.id, season.state);
    }
  }

  /**
   * For each market that has had a price on this bar, the standardised return of each risk factor that has one. Only the
   * `pooled` shape the seasonal pattern.
   */
  advance(
    { span, spans = [] }: BarAdvance,
    riskFactors: readonly RiskFactor[],
    pooled: ReadonlySet<string>,
  ): Map<Calendar, Map<string, number>> {
    const { elapsed } = this.state;
    const returns = new Map<Calendar, Map<string, number>>();
    for (const { calendar, isPriced } of riskFactors)
      if (isPriced && !returns.has(calendar)) returns.set(calendar, new Map());
    // A day without a daily price is taken for the market's holiday, whether or not others traded.
    const counted = this.grid.calendars.filter((calendar) => !this.grid.isDaily || returns.has(calendar));
    const passed = new Map(
      counted.map((calendar) => [calendar, this.scales(calendar, spans).reduce((sum, scale) => sum + scale ** 2, 0)]),
    );
    for (const { symbol, calendar, move, isPriced } of riskFactors) {
      const variance = (elapsed.get(symbol) ?? 0) + (passed.get(calendar) ?? 0);
      if (move !== undefined) returns.get(calendar)?.set(symbol, move / Math.sqrt(variance || 1));
      elapsed.set(symbol, isPriced ? 0 : variance);
    }
    for (const [calendar, season] of this.seasons) {
      if (!returns.has(calendar) || !calendar.isOpenDuring(span.startMs, span.endMs)) continue;
      const oneBarMoves = riskFactors.flatMap(({ symbol, calendar: own, move, moveBars }) =>
        own === calendar && pooled.has(symbol) && move !== undefined && moveBars === 1 ? [[symbol, move] as const] : [],
      );
      season.observe(span, oneBarMoves);
    }
    return returns;
  }

  /**
   * To be called with a bar's returns, before the models take them.
   * @param pastOf A symbol's earlier returns, oldest first.
   */
  allowForGaps(
    riskFactors: readonly RiskFactor[],
    returns: ReadonlyMap<Calendar, ReadonlyMap<string, number>>,
    pastOf: (riskFactor: RiskFactor) => readonly number[],
  ): void {
    const { state } = this;
    for (const riskFactor of riskFactors) {
      const { symbol, calendar, gap } = riskFactor;
      const opened = gap && gap.bars >= MIN_GAP_BARS && allowanceAfter(pastOf(riskFactor), gap.movePerBar);
      if (opened) state.allowances = (state.allowances ?? new Map()).set(symbol, opened);
      const allowance = state.allowances?.get(symbol);
      const value = allowance && returns.get(calendar)?.get(symbol);
      if (allowance && value !== undefined && !observe(allowance, value)) state.allowances?.delete(symbol);
    }
  }

  /**
   * For each risk factor, the scale of its return on each of the coming bars: zero while it is shut. A quiet symbol's next
   * price also brings the moves that it has missed, which count up to the point where it is stale.
   */
  ahead(spans: readonly Span[], riskFactors: readonly RiskFactor[]): Float64Array[] {
    const byCalendar = new Map(this.grid.calendars.map((calendar) => [calendar, this.scales(calendar, spans)]));
    return riskFactors.map(({ symbol, calendar, state }) => {
      const usual = byCalendar.get(calendar) ?? this.scales(calendar, spans);
      const allowance = this.state.allowances?.get(symbol);
      const scales = allowance ? usual.map((scale) => scale * wideningOf(allowance)) : usual;
      const missed = (this.state.elapsed.get(symbol) ?? 0) * Math.min(1, this.staleAfterMs / state.quietMs);
      const first = missed > 0 ? scales.findIndex((scale) => scale > 0) : -1;
      return first < 0 ? scales : scales.with(first, Math.sqrt(scales[first] ** 2 + missed));
    });
  }

  /** Of one market's returns on each of the bars: zero while it is shut. */
  scales(calendar: Calendar, spans: readonly Span[]): Float64Array {
    const season = this.seasons.get(calendar);
    return Float64Array.from(spans, (span) =>
      calendar.isOpenDuring(span.startMs, span.endMs) ? (season?.scale(span) ?? 1) : 0,
    );
  }
}
