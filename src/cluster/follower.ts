import { Engine, type EngineState } from "../engine/engine.js";
import type { Input } from "../engine/inputs.js";
import type { Shard } from "../engine/shard.js";
import { Refusal } from "../errors.js";
import type { Rejection } from "../market/ticks.js";
import { type Admission, admit, instructionsFor, instructionsForAllOrNone } from "../pipeline/input/admission.js";
import { type WaitingTrade, WaitingTrades } from "../pipeline/input/waiting-trades.js";
import type { Fitter } from "../pipeline/ports.js";
import { type Step, Stepper } from "../pipeline/stepper.js";
import { Merger, type MergerState } from "./merger.js";
import type { JournalRecord, Report, Setup } from "./records.js";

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

/** @param number Counted from 1. The same journal always gives the same steps. */
export type OnStep = (step: Step, number: number, durationMs: number) => Promise<void>;

/** Runs one shard's engine over the journal. Every fit is waited for, as all shards must take it on the same bar. */
export class Follower {
  setup: Setup;
  private readonly stepper: Stepper;
  private merger: Merger;
  private readonly waiting: WaitingTrades;
  steps: number;

  constructor(
    origin: Setup | FollowerState,
    shard: Shard,
    fit: Fitter,
    private readonly onStep: OnStep,
  ) {
    const state = "setup" in origin ? origin : undefined;
    this.setup = "setup" in origin ? origin.setup : origin;
    this.stepper = new Stepper(new Engine(state?.engine ?? this.setup.definition, shard), fit, state?.lastBarMs);
    this.merger = new Merger(this.setup, this.engine.parts.market.grid, state?.merger);
    this.waiting = new WaitingTrades(state?.waiting);
    this.steps = state?.steps ?? 0;
  }

  get engine(): Engine {
    return this.stepper.engine;
  }

  get lastBarMs(): number {
    return this.stepper.lastBarMs;
  }

  async take({ message, atMs }: JournalRecord): Promise<Verdict> {
    switch (message.kind) {
      case "report":
        return { rejections: await this.report(message, atMs) };
      case "history":
        await this.step({ kind: "bar", bar: message.bar, isHistory: true }, atMs);
        return {};
      case "setup":
        await this.reconfigure(message, atMs);
        return {};
      case "submission": {
        const admission = admit(this.engine, message.trades);
        for (const instruction of instructionsForAllOrNone(this.engine, admission, message.submitted))
          await this.step(instruction, atMs);
        return { admission };
      }
      default:
        try {
          await this.step(message, atMs);
          return {};
        } catch (error) {
          if (error instanceof Refusal) return { refusal: error };
          throw error;
        }
    }
  }

  /** Valid only between two records. */
  save(): FollowerState {
    const { setup, engine, lastBarMs, merger, waiting, steps } = this;
    return { setup, engine: engine.save(), lastBarMs, merger: merger.state, waiting: waiting.all, steps };
  }

  private async report(report: Report, atMs: number): Promise<Rejection[]> {
    for (const trade of report.trades) this.waiting.all.push(trade);
    const { bars, rejections } = this.merger.take(report);
    for (const bar of bars) {
      await this.passTrades(bar.endMs, atMs);
      await this.step({ kind: "bar", bar, isHistory: false }, atMs);
    }
    await this.passTrades(this.merger.tradesDueBeforeMs, atMs);
    return rejections;
  }

  private async reconfigure({ definition, rules, sources }: Setup, atMs: number): Promise<void> {
    if (JSON.stringify(definition) !== JSON.stringify(this.setup.definition))
      await this.step({ kind: "configure", definition }, atMs);
    this.setup = { definition, rules, sources };
    this.merger = new Merger(this.setup, this.engine.parts.market.grid, this.merger.state);
  }

  private async passTrades(beforeMs: number, atMs: number): Promise<void> {
    for (const instruction of instructionsFor(this.engine, this.waiting.takeBefore(beforeMs)))
      await this.step(instruction, atMs);
  }

  private async step(input: Input, atMs: number): Promise<void> {
    const startMs = performance.now();
    const step = await this.stepper.step({ input, atMs });
    await this.onStep(step, ++this.steps, performance.now() - startMs);
  }
}
