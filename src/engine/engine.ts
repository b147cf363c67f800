import type { Definition } from "../definition/definition.js";
import type { FitOutcome, PendingFit } from "../figures/refit.js";
import type { Alert } from "../limits/alert.js";
import { Incidents, type IncidentsState } from "../limits/incidents.js";
import type { Bar } from "../market/bars/bar.js";
import { formatTime } from "../market/time.js";
import { DEFAULT_RETENTION_MS } from "../portfolio/trade-records.js";
import { type Trade, tradedSymbols } from "../portfolio/trades.js";
import { Workflow } from "./alerts/workflow.js";
import { type BarEffects, BarEvaluator, type EvaluatorState } from "./bar-evaluator.js";
import type { OutcomeEvent, Output } from "./events.js";
import { DoubtedJumps } from "./feeds/doubted-jumps.js";
import { FillGaps } from "./feeds/fill-gaps.js";
import { forgetDayAfterMissedClose, openPriceGap } from "./feeds/price-gaps.js";
import type { BarInput, Command, Instruction } from "./inputs.js";
import { EngineParts, type PartsState } from "./parts.js";
import { type EngineContents, Queries } from "./queries/queries.js";
import { carryOver, limitsTheSame } from "./reconfigure/carry-over.js";
import { isLead, type Shard } from "./shard.js";
import { StepOutput, stampOf } from "./step-output.js";
import { type KeptRefusal, RefusedTrades } from "./trading/refused-trades.js";
import { NO_TRADES, Trading } from "./trading/trading.js";

/** Plain data. It shares arrays with the engine, so it must be copied or written out before the next input. */
export interface EngineState {
  readonly definition: Definition;
  readonly parts: PartsState;
  readonly incidents: IncidentsState;
  readonly evaluator: EvaluatorState;
  readonly refusedTrades: KeptRefusal[];
  readonly interimEvents: number;
}

/** A bar that has moved the prices, and has yet to give its events. */
export interface BegunBar {
  readonly fits: readonly PendingFit[];
  /** @param outcomes By id, of each fit that is to take effect on this bar. */
  finish(outcomes?: ReadonlyMap<string, FitOutcome>): Output;
}

const NO_BAR = "start";

/**
 * Ordered inputs in, events out. It reads no clock, socket or unseeded random number: `atMs`, the wall clock's time
 * of an input, comes with it and reaches only the audit trail and the deadlines.
 */
export class Engine {
  readonly queries: Queries;
  private readonly contents: EngineContents;
  private readonly counter: { interimEvents: number };

  constructor(origin: Definition | EngineState, shard?: Shard) {
    const state = "definition" in origin ? origin : undefined;
    const parts = new EngineParts("definition" in origin ? origin.definition : origin, state?.parts, shard);
    const incidents = new Incidents(state?.incidents);
    const evaluator = new BarEvaluator(parts, incidents, state?.evaluator);
    const refusedTrades = new RefusedTrades(evaluator.conditions, incidents, state?.refusedTrades);
    this.contents = { parts, incidents, evaluator, refusedTrades };
    this.queries = new Queries(this.contents);
    this.counter = { interimEvents: state?.interimEvents ?? 0 };
  }

  /** Updates prices, books and filters. The bar must be finished before the next input. */
  beginBar({ bar, isHistory, backtest, isBackfill }: BarInput, atMs: number): BegunBar {
    const effects = this.advance(bar, backtest !== undefined, !isHistory || isBackfill === true);
    const { models } = this.parts;
    return {
      fits: models.pendingFits(),
      finish: (outcomes = new Map()) => {
        const output = this.output(atMs, true);
        for (const [id, outcome] of outcomes) output.notes.push(...models.install(id, outcome));
        if (outcomes.size > 0) this.parts.relink();
        if (effects) this.trading.alerts.revise(effects.taken.touched, true, output);
        if (effects && !isHistory) this.contents.evaluator.publishBar(effects, output);
        if (effects && isBackfill) this.contents.evaluator.backfillBar();
        if (effects && backtest) this.contents.evaluator.backtestBar(effects.advance, backtest, output.stamp);
        return output;
      },
    };
  }

  /**
   * Fits each model on its latest window, here and now, in place of any fit that is pending.
   * @param fewestReturns A model with too few returns for its window, but at least this many, uses all that there are.
   */
  fitNow(fewestReturns: number): void {
    const { definition, market, models } = this.parts;
    const shortened = models.runners.map(({ definition: model, inUse }) => ({
      ...model,
      window: Math.min(model.window, Math.max(Math.min(...inUse.map(({ window }) => window.filled)), fewestReturns)),
    }));
    this.apply({ kind: "configure", definition: { ...definition, models: shortened } }, market.state.span?.endMs ?? 0);
    this.parts.models.fitAll();
    this.parts.relink();
  }

  /** @throws Refusal for a command that cannot be granted, having changed nothing. */
  apply(instruction: Instruction, atMs: number): Output {
    this.parts.catchUp();
    const output = this.output(atMs, instruction.kind === "start");
    const { evaluator, refusedTrades } = this.contents;
    switch (instruction.kind) {
      case "start":
        this.start(output);
        break;
      case "configure":
        this.configure(instruction.definition, output);
        break;
      case "trades":
        this.receive(instruction.trades, output);
        this.parts.records.forgetBefore(atMs - (instruction.retentionMs ?? DEFAULT_RETENTION_MS));
        break;
      case "refused-trade":
        refusedTrades.add(instruction, output);
        break;
      case "feed":
        evaluator.publishHealth(instruction, output);
        break;
      case "feed-clock":
        evaluator.state.clock = instruction.clock;
        break;
      case "price-gap":
        openPriceGap(this.parts, evaluator.conditions, instruction, output);
        break;
      case "fill-gap":
        evaluator.publishBooks(this.fillGaps.open(instruction, output), output);
        break;
      case "clock":
        this.workflow.passDeadlines(output);
        break;
      default:
        this.obey(instruction, output);
    }
    return output;
  }

  save(): EngineState {
    const { parts, incidents, evaluator, refusedTrades } = this.contents;
    return {
      definition: parts.definition,
      parts: parts.save(),
      incidents: incidents.state,
      evaluator: evaluator.state,
      refusedTrades: refusedTrades.kept,
      ...this.counter,
    };
  }

  private get parts(): EngineParts {
    return this.contents.parts;
  }

  private get workflow(): Workflow {
    const { parts, incidents, evaluator } = this.contents;
    return new Workflow(parts, incidents, evaluator);
  }

  private get fillGaps(): FillGaps {
    return new FillGaps(this.parts, this.contents.evaluator.conditions);
  }

  private get jumps(): DoubtedJumps {
    return new DoubtedJumps(this.parts, this.contents.evaluator.conditions);
  }

  private get trading(): Trading {
    return new Trading(this.parts, this.contents.evaluator.conditions);
  }

  private obey(command: Command, output: StepOutput): void {
    const { evaluator, refusedTrades } = this.contents;
    const { fillGaps, trading, parts } = this;
    const incident = command.kind === "acknowledge" ? command.incident : "";
    const [source, ofTrade] = [fillGaps.sourceOf(incident), trading.alerts.find(incident)?.[1]];
    const jumps = this.jumps.of(incident);
    // One shard has the incident of a gap, a jump or a trade, but every shard has the books.
    const isOwn = ofTrade
      ? parts.owns({ name: ofTrade.portfolio ?? "" })
      : (source === undefined && jumps.length === 0) || output.isLead;
    if (isOwn) this.workflow.obey(command, output);
    if (source !== undefined) evaluator.publishBooks(fillGaps.acknowledge(source, output), output);
    if (ofTrade) evaluator.publishProfits(trading.acknowledge(incident, command.by, output), output);
    refusedTrades.closeAcknowledged(output);
    if (jumps.length === 0) return;
    const books = this.jumps.acknowledge(jumps);
    // Returns are mended only between a save and a build.
    if (jumps[0].stage === "withdrawn") this.configure(parts.definition, output);
    else {
      this.jumps.announce(output, () => output.uniqueMoment());
      evaluator.publishWithLimits(books, output, () => true);
    }
  }

  /** @param isHeld Whether the books were held through the bar, which they were not through a history. */
  private advance(bar: Bar, isPast: boolean, isHeld: boolean): BarEffects | undefined {
    const { market, contracts, books, blotter, models, history, allSeries } = this.parts;
    const last = market.state.span;
    // Before the prices move, so that a symbol's first fill finds the price of this very bar.
    for (const symbol of blotter.dueBefore(bar.endMs).flatMap(tradedSymbols)) contracts.get(symbol);
    const isWarmUp = !isHeld && !isPast && !models.runners.some(({ readsBooks }) => readsBooks);
    if (!isWarmUp) this.parts.catchUp();
    const opening = models.openingWeights();
    const isLive = this.contents.evaluator.state.clock === "live";
    const advance = market.advance(bar, isLive);
    if (!advance) return undefined;
    const isNewDay = bar.day !== last?.day;
    contracts.advance(isNewDay, isWarmUp);
    if (isNewDay) for (const book of books.all) book.startDay();
    const stamp = stampOf(bar);
    const outcomes: OutcomeEvent[] = [];
    for (const series of allSeries) outcomes.push(...series.advance(market.grid, advance, stamp, isPast));
    if (!isPast && models.runners.length > 1) for (const ranking of this.parts.allRankings) ranking.score();
    for (const ofBook of this.parts.corrections.values()) for (const own of ofBook) own.advance(market.grid, advance);
    const trades = blotter.takeBefore(bar.endMs);
    forgetDayAfterMissedClose(this.parts, trades);
    if (isHeld) this.jumps.noteBar(advance.span, isLive);
    this.jumps.noteTrades(trades);
    this.parts.relink();
    history.advance(advance.span.endMs);
    const taken = this.trading.take(trades);
    this.fillGaps.settle();
    models.widenUniverse(trades.flatMap(tradedSymbols));
    models.advance(advance, opening);
    return { advance, outcomes, taken, previous: last ? formatTime(last.endMs) : NO_BAR };
  }

  private start(output: StepOutput): void {
    const { market, contracts, books, allSeries, allRankings } = this.parts;
    const { span } = market.state;
    contracts.startAfresh();
    this.parts.relink();
    // Rebalancing on the history's bars was no trading.
    for (const book of books.all) book.startDay();
    for (const series of allSeries) series.endHistory();
    for (const ranking of allRankings) ranking.endHistory();
    if (span)
      this.contents.evaluator.publishBar(
        { advance: { span, spans: undefined }, outcomes: [], taken: NO_TRADES, previous: NO_BAR },
        output,
      );
  }

  private receive(trades: readonly Trade[], output: StepOutput): void {
    const books = this.fillGaps.receive(trades, output, () => this.trading.receive(trades, output));
    this.contents.evaluator.publishPending(output, new Set(books.flatMap(({ lineage }) => lineage)));
  }

  private configure(definition: Definition, output: StepOutput): void {
    const before = this.parts.definition;
    this.trading.prepareFor(definition, output);
    const { state, changes } = carryOver(this.parts.save(), before, definition);
    const { contents } = this;
    contents.parts = new EngineParts(definition, state, contents.parts.shard);
    contents.evaluator = new BarEvaluator(contents.parts, contents.incidents, contents.evaluator.state);
    for (const [subject, detail] of changes) {
      output.recordOnce("config", "reconfigured", subject, detail);
      output.notes.push(`${subject}: ${detail}`);
    }
    for (const { definition: model, forecaster, returnsMissing } of this.parts.models.runners.flatMap(
      ({ inUse }) => inUse,
    )) {
      if (!forecaster)
        output.notes.push(
          `Model ${model.name} ${returnsMissing > 0 ? `needs ${returnsMissing} more returns` : "is fitted on the next bar"}`,
        );
    }
    const limitedBooks = new Map(definition.limits.map(({ id, portfolio }) => [id, portfolio]));
    const isGone = ({ limit, portfolio }: Alert): boolean =>
      limit !== undefined && limitedBooks.get(limit) !== portfolio;
    this.workflow.endTemporaryLimits(({ limit }) => !limitsTheSame(limit, before, definition), output);
    const orphans = [...this.contents.incidents.state.open.values()].filter(({ alert }) => isGone(alert));
    output.alerts(
      orphans.map(({ alert }) => ({
        ...alert,
        state: "resolved",
        escalated: undefined,
        message: `Limit ${alert.limit} was ${limitedBooks.has(alert.limit ?? "") ? "moved to another book" : "removed from the config"}`,
      })),
    );
    this.fillGaps.announce(output);
    this.parts.models.requestFits();
    this.contents.evaluator.publishAfresh(output);
  }

  private output(atMs: number, isBar: boolean): StepOutput {
    const { market, shard } = this.parts;
    return new StepOutput(this.contents.incidents, this.counter, market.state.span, atMs, isBar, isLead(shard));
  }
}
