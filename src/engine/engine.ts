import { Incidents, type IncidentsState } from "../limits/incidents.js";
import type { Bar } from "../market/bars/bar.js";
import { formatTime } from "../market/time.js";
import type { Trade } from "../portfolio/trades.js";
import { Bulletin, stampOf } from "./bulletin.js";
import type { Definition } from "./definition.js";
import { Desk, type DeskState } from "./desk.js";
import type { Output } from "./events.js";
import type { BarInput, Instruction } from "./inputs.js";
import type { ModelRunner } from "./model-runner.js";
import { type BarEffects, Publisher, type PublisherState } from "./publisher.js";
import { carryOver, limitsTheSame } from "./reconfigure.js";
import type { FitOutcome } from "./refit.js";
import { type KeptRefusal, RefusedTrades } from "./refused-trades.js";
import { isLead, type Shard } from "./shard.js";
import { tradedSymbols } from "./trade-checks.js";
import { Workflow } from "./workflow.js";

/** Plain data. It shares arrays with the engine, so it must be copied or written out before the next input. */
export interface EngineState {
  readonly definition: Definition;
  readonly desk: DeskState;
  readonly incidents: IncidentsState;
  readonly publisher: PublisherState;
  readonly refusedTrades: KeptRefusal[];
  readonly interimEvents: number;
}

/** Finishes a bar, given the outcome of each fit that is to take effect on it. */
export type FinishBar = (fits: ReadonlyMap<ModelRunner, FitOutcome>) => Output;

const NO_BAR = "start";

/**
 * Ordered inputs in, events out. It reads no clock, socket or unseeded random number: `atMs`, the wall clock's time
 * of an input, comes with it and reaches only the audit trail and the deadlines.
 */
export class Engine {
  readonly incidents: Incidents;
  readonly refusedTrades: RefusedTrades;
  desk: Desk;
  publisher: Publisher;
  private readonly counter: { interimEvents: number };

  constructor(origin: Definition | EngineState, shard?: Shard) {
    const state = "definition" in origin ? origin : undefined;
    this.desk = new Desk("definition" in origin ? origin.definition : origin, state?.desk, shard);
    this.incidents = new Incidents(state?.incidents);
    this.publisher = new Publisher(this.desk, this.incidents, state?.publisher);
    this.refusedTrades = new RefusedTrades(this.publisher.conditions, this.incidents, state?.refusedTrades);
    this.counter = { interimEvents: state?.interimEvents ?? 0 };
  }

  get workflow(): Workflow {
    return new Workflow(this.desk, this.incidents, this.publisher);
  }

  /** Updates prices, books and filters. Fits that are due must then be given to the function that it returns. */
  beginBar({ bar, isHistory }: BarInput, atMs: number): FinishBar {
    const effects = this.advance(bar);
    return (fits) => {
      const bulletin = this.bulletin(atMs, true);
      for (const [runner, outcome] of fits) {
        const { notes } = runner.progress;
        this.desk.models.install(runner, outcome);
        if (runner.progress.notes.length !== notes.length)
          bulletin.notes.push(...runner.progress.notes.map((note) => `Model ${runner.definition.name}: ${note}`));
      }
      if (effects && !isHistory) this.publisher.publishBar(effects, bulletin);
      return bulletin;
    };
  }

  /** @throws Refusal for a command that cannot be granted, having changed nothing. */
  apply(instruction: Instruction, atMs: number): Output {
    const bulletin = this.bulletin(atMs, instruction.kind === "start");
    switch (instruction.kind) {
      case "start":
        this.start(bulletin);
        break;
      case "configure":
        this.configure(instruction.definition, bulletin);
        break;
      case "trades":
        this.receive(instruction.trades, bulletin);
        break;
      case "refused-trade":
        this.refusedTrades.add(instruction, bulletin);
        break;
      case "feed":
        this.publisher.publishHealth(instruction, bulletin);
        break;
      case "clock":
        this.workflow.passDeadlines(bulletin);
        break;
      default:
        this.workflow.obey(instruction, bulletin);
        this.refusedTrades.closeAcknowledged(bulletin);
    }
    return bulletin;
  }

  save(): EngineState {
    const { desk, incidents, publisher, refusedTrades, counter } = this;
    return {
      definition: desk.definition,
      desk: desk.save(),
      incidents: incidents.state,
      publisher: publisher.state,
      refusedTrades: refusedTrades.kept,
      ...counter,
    };
  }

  private advance(bar: Bar): BarEffects | undefined {
    const { market, contracts, books, blotter, models, stress, allTracks } = this.desk;
    const last = market.state.span;
    // Before the prices move, so that a symbol's first fill finds the price of this very bar.
    for (const symbol of blotter.dueBefore(bar.endMs).flatMap(tradedSymbols)) contracts.get(symbol);
    const opening = models.openingWeights();
    const passage = market.advance(bar);
    if (!passage) return undefined;
    const isNewDay = bar.day !== last?.day;
    contracts.advance(isNewDay);
    if (isNewDay) for (const book of books.all) book.startDay();
    const stamp = stampOf(bar);
    const outcomes = allTracks.flatMap((track) => track.advance(market.grid, passage, stamp));
    for (const contests of this.desk.contests.values()) for (const contest of contests) contest.score();
    const trades = blotter.takeBefore(bar.endMs);
    const beforeTrades = books.apply(trades);
    models.widenUniverse(trades.flatMap(tradedSymbols));
    models.advance(passage, opening);
    stress.advance(passage);
    return { passage, outcomes, beforeTrades, previous: last ? formatTime(last.endMs) : NO_BAR };
  }

  private start(bulletin: Bulletin): void {
    const { span } = this.desk.market.state;
    this.desk.contracts.startAfresh();
    if (span)
      this.publisher.publishBar(
        { passage: { span, spans: undefined }, outcomes: [], beforeTrades: new Map(), previous: NO_BAR },
        bulletin,
      );
  }

  private receive(trades: readonly Trade[], bulletin: Bulletin): void {
    const { blotter, books } = this.desk;
    for (const trade of trades) blotter.add(trade);
    this.publisher.publishPending(bulletin, new Set(trades.flatMap(({ portfolio }) => books.named(portfolio).lineage)));
  }

  private configure(definition: Definition, bulletin: Bulletin): void {
    const before = this.desk.definition;
    const { state, changes } = carryOver(this.desk.save(), before, definition);
    this.desk = new Desk(definition, state, this.desk.shard);
    this.publisher = new Publisher(this.desk, this.incidents, this.publisher.state);
    for (const [subject, detail] of changes) {
      bulletin.recordOnce("config", "reconfigured", subject, detail);
      bulletin.notes.push(`${subject}: ${detail}`);
    }
    for (const { definition: model, forecaster, returnsMissing } of this.desk.models.runners) {
      if (!forecaster)
        bulletin.notes.push(
          `Model ${model.name} ${returnsMissing > 0 ? `needs ${returnsMissing} more returns` : "is fitted on the next bar"}`,
        );
    }
    const isGone = (limit: string | undefined): boolean =>
      limit !== undefined && !definition.limits.some(({ id }) => id === limit);
    this.workflow.endTemporaryLimits(({ limit }) => !limitsTheSame(limit, before, definition), bulletin);
    const orphans = [...this.incidents.state.open.values()].filter(({ alert }) => isGone(alert.limit));
    bulletin.alerts(
      orphans.map(({ alert }) => ({
        ...alert,
        state: "resolved",
        escalated: undefined,
        message: `Limit ${alert.limit} was removed from the config`,
      })),
    );
    this.desk.models.requestFits();
    this.publisher.publishAfresh(bulletin);
  }

  private bulletin(atMs: number, isBar: boolean): Bulletin {
    const { market, shard } = this.desk;
    return new Bulletin(this.incidents, this.counter, market.state.span, atMs, isBar, isLead(shard));
  }
}
