import { setUpMarket } from "../definition/market-setup.js";
import { same } from "../definition/same.js";
import { Engine, type EngineState } from "../engine/engine.js";
import type { Upkeep } from "../engine/inputs.js";
import type { Queries } from "../engine/queries/queries.js";
import type { Admission } from "../engine/queries/reports.js";
import type { Shard } from "../engine/shard.js";
import type { Refusal } from "../errors.js";
import type { Rejection } from "../market/ticks.js";
import { instructionsFor, instructionsForAllOrNone, sentBy } from "../pipeline/input/trade-inputs.js";
import { type Closing, type WaitingTrade, WaitingTrades } from "../pipeline/input/waiting-trades.js";
import type { Fitter } from "../pipeline/ports.js";
import { refusable, type Step, Stepper, type Submission } from "../pipeline/stepper.js";
import { Merger, type MergerState } from "./merger.js";
import { type JournalRecord, type Report, type Setup, sourceOf } from "./records.js";

export interface FollowerState {
  readonly setup: Setup;
  readonly engine: EngineState;
  readonly lastBarMs: number;
  readonly merger: MergerState;
  readonly waiting: WaitingTrade[];
  readonly steps: number;
}

/** What came of a record, besides its steps. */
export interface Verdict {
  readonly refusal?: Refusal;
  readonly admission?: Admission;
  readonly rejections?: readonly Rejection[];
}

/** Decides what each record of the journal gives one shard's engine. It puts off no fit, as all shards must agree. */
export class Follower {
  setup: Setup;
  private readonly stepper: Stepper;
  private merger: Merger;
  private readonly waiting: WaitingTrades;
  /** How many the engine has taken. The same journal always gives the same steps. */
  steps: number;

  constructor(origin: Setup | FollowerState, shard: Shard, fit: Fitter) {
    const state = "setup" in origin ? origin : undefined;
    this.setup = "setup" in origin ? origin.setup : origin;
    this.stepper = new Stepper(new Engine(state?.engine ?? this.setup.definition, shard), fit, state?.lastBarMs);
    this.merger = new Merger(this.setup, setUpMarket(this.setup.definition).grid, state?.merger);
    this.waiting = new WaitingTrades(state?.waiting);
    this.steps = state?.steps ?? 0;
  }

  get engine(): Queries {
    return this.stepper.engine.queries;
  }

  get lastBarMs(): number {
    return this.stepper.lastBarMs;
  }

  *inputsOf({ message, atMs }: JournalRecord): Generator<Submission, Verdict> {
    switch (message.kind) {
      case "report":
        return { rejections: yield* this.report(message, atMs) };
      case "history":
        yield { input: { kind: "bar", bar: message.bar, isHistory: true, backtest: message.backtest }, atMs };
        return {};
      case "setup":
        yield* this.reconfigure(message, atMs);
        return {};
      case "submission": {
        const admission = this.engine.admit(message.trades.map((trade) => sentBy(message.submitted?.source, trade)));
        for (const input of instructionsForAllOrNone(this.engine, admission, message.submitted, this.setup.rules))
          yield { input, atMs };
        return { admission };
      }
      default:
        return { refusal: yield* refusable({ input: message, atMs }) };
    }
  }

  /** @throws Refusal for a command that the engine cannot grant, which is no step. */
  step(submission: Submission): Step | Promise<Step> {
    const step = this.stepper.step(submission);
    this.steps++;
    return step;
  }

  /** Valid only between two records. */
  save(): FollowerState {
    const { setup, stepper, lastBarMs, merger, waiting, steps } = this;
    return { setup, engine: stepper.engine.save(), lastBarMs, merger: merger.state, waiting: waiting.all, steps };
  }

  private *report(report: Report, atMs: number): Generator<Submission, Rejection[]> {
    const gap = this.gapOf(report, atMs);
    if (gap) yield { input: gap, atMs };
    for (const trade of report.trades) this.waiting.all.push(trade);
    const { bars, rejections } = this.merger.take(report);
    for (const bar of bars) {
      yield* this.tradesBefore(bar.endMs, atMs);
      yield { input: { kind: "bar", bar, isHistory: false }, atMs };
    }
    yield* this.tradesBefore(this.merger.tradesDueBeforeMs(report), atMs, this.merger.closing);
    return rejections;
  }

  /** Nobody knows which symbols the expired records held, so all that were trading count as missed. */
  private gapOf({ topic, lostFromMs, bars }: Report, atMs: number): Upkeep | undefined {
    if (lostFromMs === undefined) return undefined;
    const source = sourceOf(topic);
    if (this.setup.sources.fills.includes(topic)) return { kind: "fill-gap", source, resumedMs: atMs };
    const [fromMs, untilMs] = [Math.max(lostFromMs, this.lastBarMs), bars[0].startMs];
    const market = this.engine.followed();
    const missed = [...market.symbols].filter(
      ({ symbol, calendar }) =>
        Number.isFinite(fromMs) && calendar.openMsBetween(fromMs, untilMs) > 0 && market.isQuotedFrom(symbol, fromMs),
    );
    const since = missed.map(({ symbol }) => [symbol, fromMs] as const);
    return since.length > 0 ? { kind: "price-gap", source, since, untilMs } : undefined;
  }

  private *reconfigure({ definition, rules, sources }: Setup, atMs: number): Generator<Submission> {
    if (!same(definition, this.setup.definition)) yield { input: { kind: "configure", definition }, atMs };
    this.setup = { definition, rules, sources };
    this.merger = new Merger(this.setup, setUpMarket(this.setup.definition).grid, this.merger.state);
  }

  private *tradesBefore(timeMs: number, atMs: number, closing?: Closing): Generator<Submission> {
    for (const input of instructionsFor(this.engine, this.waiting.takeBefore(timeMs, closing), this.setup.rules))
      yield { input, atMs };
  }
}
