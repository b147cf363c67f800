import type { Definition } from "../definition/definition.js";
import type { Engine } from "../engine/engine.js";
import type { Instruction } from "../engine/inputs.js";
import { Refusal } from "../errors.js";
import type { Bar } from "../market/bars/bar.js";
import type { ClosedBars, TickRules } from "../market/bars/bar-builder.js";
import { MAX_CLOCK_SKEW_MS } from "../market/bars/jump-guard.js";
import type { FeedMessage } from "../market/feed.js";
import type { TradeMessage } from "../portfolio/trade-codec.js";
import type { Counters } from "./counters.js";
import type { Committer } from "./delivery/committer.js";
import { instructionsFor } from "./input/admission.js";
import type { FeedWatch } from "./input/feed-watch.js";
import { Intake, type SourceNames } from "./input/intake.js";
import type { Checkpoint } from "./ports.js";
import type { Beginning } from "./recovery/start-up.js";
import type { Stepper } from "./stepper.js";

export interface Surroundings {
  readonly sources: SourceNames;
  readonly committer: Committer;
  readonly counters: Counters;
  readonly watch: FeedWatch;
  /** In a replay the wall clock decides nothing. */
  readonly isLive: boolean;
}

/** Decides what each message, pulse and request means for the engine. Its methods are called one at a time. */
export class Dispatcher {
  intake: Intake;
  private readonly stepper: Stepper;

  constructor(
    { stepper, intake }: Beginning,
    private rules: TickRules,
    private readonly around: Surroundings,
  ) {
    this.stepper = stepper;
    this.intake = new Intake(stepper.engine.parts.definition, rules, around.sources, intake);
  }

  get engine(): Engine {
    return this.stepper.engine;
  }

  async ticks(message: FeedMessage): Promise<void> {
    if (message.kind === "batch") this.around.counters.ticks += message.batch.length;
    await this.reap(this.intake.builder.accept(message, this.nowMs));
    await this.noteConnection(message);
  }

  async fills(message: FeedMessage<TradeMessage[]>): Promise<void> {
    if (message.kind === "batch") this.around.counters.streamedFills += message.batch.length;
    await this.reap(this.intake.acceptFills(message, this.nowMs));
    await this.noteConnection(message);
  }

  async pulse(elapsedMs: number): Promise<void> {
    await this.reap(this.intake.wait(elapsedMs, this.nowMs));
    await this.reportHealth();
    await this.passDeadlines();
  }

  /** @throws Refusal if the engine refuses it, in which case it is not journalled. */
  async instruct(input: Instruction): Promise<void> {
    const atMs = this.around.isLive || !Number.isFinite(this.stepper.lastBarMs) ? Date.now() : this.stepper.lastBarMs;
    const step = await this.stepper.step({ input, atMs });
    this.around.counters.noteInput(input);
    await this.around.committer.add(step);
  }

  async passDeadlines(): Promise<void> {
    if (this.around.isLive && this.engine.workflow.nextDeadlineMs <= Date.now()) await this.instruct({ kind: "clock" });
  }

  /** @param mayChangeBar Open bars cannot change their length, so this holds only at start-up. */
  async reconfigure(definition: Definition, rules: TickRules, mayChangeBar: boolean): Promise<void> {
    const current = this.engine.parts.definition;
    const state = this.intake.save();
    if (definition.barMs !== current.barMs) {
      if (!mayChangeBar) throw new Refusal("conflict", "A new length of bar needs a restart");
      state.builder.open.bars.length = 0;
    }
    if (JSON.stringify(definition) !== JSON.stringify(current)) await this.instruct({ kind: "configure", definition });
    this.rules = rules;
    this.intake = new Intake(definition, rules, this.around.sources, state);
  }

  /** Valid only between two calls of the other methods. */
  checkpoint(): Checkpoint {
    return { engine: this.engine.save(), intake: this.intake.save(), lastBarMs: this.stepper.lastBarMs };
  }

  private get nowMs(): number {
    return this.around.isLive ? Date.now() : Number.POSITIVE_INFINITY;
  }

  private async reap(closed: ClosedBars): Promise<void> {
    const { counters, watch } = this.around;
    counters.noteRejections(closed.rejections);
    watch.noteTicks(closed, this.engine.parts, Date.now());
    for (const bar of closed.bars) {
      // After a restart the sources bring again what the journal already holds.
      if (bar.endMs <= this.stepper.lastBarMs) continue;
      await this.passTrades(bar.endMs);
      await this.step(bar);
    }
    if (!this.around.isLive) this.intake.refuseTradesIfEnded();
    await this.passTrades(this.tradesDueBeforeMs());
  }

  /** Between bars, a replay passes on only what has no time, and a live monitor all that the ticks are not behind. */
  private tradesDueBeforeMs(): number {
    const { isLive, watch, sources } = this.around;
    const { partitions } = this.intake.builder;
    const isStarting = sources.ticks.some((source) => watch.connections.get(source)?.state === "connecting");
    if (isLive && !isStarting && !partitions.hasBacklog) return Number.POSITIVE_INFINITY;
    return isLive ? Math.max(partitions.slowestMs(), -Number.MAX_VALUE) : -Number.MAX_VALUE;
  }

  private async step(bar: Bar): Promise<void> {
    const { isLive, committer, counters } = this.around;
    const input = { kind: "bar", bar, isHistory: false } as const;
    const [atMs, startMs] = [isLive ? Date.now() : bar.endMs, performance.now()];
    // A feed that is catching up has nothing to be late for, so it waits for every fit just as a replay does.
    const isCurrent = isLive && atMs - bar.endMs < MAX_CLOCK_SKEW_MS && bar.endMs <= atMs;
    const step = await (isCurrent ? this.stepper.liveBar(input, atMs) : this.stepper.step({ input, atMs }));
    counters.noteInput(input);
    counters.barDurationsMs$.next(performance.now() - startMs);
    await committer.add(step);
  }

  private async passTrades(beforeMs: number): Promise<void> {
    for (const instruction of instructionsFor(this.engine, this.intake.waiting.takeBefore(beforeMs)))
      await this.instruct(instruction);
  }

  private async noteConnection(message: FeedMessage<unknown>): Promise<void> {
    if (message.kind === "batch") return;
    this.around.watch.noteMessage(message, Date.now());
    if (this.around.isLive) await this.reportHealth();
  }

  private async reportHealth(): Promise<void> {
    const health = this.around.watch.news(this.engine, this.rules, Date.now());
    if (health) await this.instruct({ kind: "feed", ...health });
  }
}
