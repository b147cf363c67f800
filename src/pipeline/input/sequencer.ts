import type { Definition } from "../../definition/definition.js";
import { same } from "../../definition/same.js";
import type { Command, Instruction } from "../../engine/inputs.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { Admission } from "../../engine/queries/reports.js";
import { Refusal } from "../../errors.js";
import type { Bar } from "../../market/bars/bar.js";
import type { ClosedBars, TickRules } from "../../market/bars/bar-builder.js";
import { MAX_CLOCK_SKEW_MS } from "../../market/bars/jump-guard.js";
import type { Trade } from "../../portfolio/trades.js";
import type { FeedWatch } from "../feeds/feed-watch.js";
import { GapInputs } from "../feeds/gap-inputs.js";
import { ORDINARY_LAG_MS } from "../feeds/lag.js";
import { expandEach, type Stage } from "../flow.js";
import { PAUSE, type Pause, refusable, type Stepper, type Submission } from "../stepper.js";
import type { Intake, Taken } from "./intake.js";
import { instructionsFor, instructionsForAllOrNone, type Submitted, sentBy } from "./trade-inputs.js";
import { type Closing, checkedAt } from "./waiting-trades.js";
import { wantedSymbols } from "./wanted-symbols.js";

/** The inputs of each arrival, and then a pause. */
export function orderInputs(sequencer: Sequencer): Stage<Taken, Submission | Pause> {
  return expandEach(function* (taken) {
    yield* sequencer.inputsOf(taken);
    yield PAUSE;
  });
}

type Inputs<Answer = void> = Generator<Submission, Answer>;

/** Decides what the engine is given, and in what order. The engine has taken each input before the next is decided. */
export class Sequencer {
  private readonly engine: Queries;
  private readonly gaps: GapInputs;

  /** @param isLive In a replay the wall clock decides nothing. */
  constructor(
    private readonly stepper: Pick<Stepper, "engine" | "lastBarMs">,
    private readonly intake: Intake,
    private readonly watch: FeedWatch,
    private readonly isLive: boolean,
  ) {
    this.engine = stepper.engine.queries;
    intake.isWanted = wantedSymbols(this.engine, intake.waiting);
    this.gaps = new GapInputs(this.engine, intake, watch);
  }

  /** Whether fills have been read that the engine will not be given until the ticks have caught up. */
  get isHoldingFills(): boolean {
    return this.isLive && this.intake.waiting.all.length > 0 && this.tradesDueBeforeMs() < Number.POSITIVE_INFINITY;
  }

  *inputsOf({ arrival, closed }: Taken): Inputs {
    if (arrival.kind === "request") return yield* arrival.inputs();
    if (this.isLive) {
      this.watch.noteTicks(closed, this.engine, Date.now());
      const clock = this.watch.clockNews();
      if (clock) yield this.timed(clock);
      if (arrival.kind === "fills") yield* this.allTimed(this.gaps.ofFills(arrival.message));
      yield* this.allTimed(this.gaps.ofPrices(closed));
    }
    yield* this.barsAndTrades(closed);
    if (arrival.kind === "pulse" || arrival.message.kind !== "batch") yield* this.feedHealth();
    if (arrival.kind === "pulse") yield* this.deadlines();
  }

  /**
   * Takes account of the time in which nobody listened.
   * @param missed What a history has of that time. Undefined for a new store.
   */
  *resume(missed: readonly Bar[] | undefined): Inputs {
    if (!this.isLive) return;
    if (!missed) return this.intake.listener.startAfter(this.stepper.lastBarMs);
    this.intake.listener.resumeAfter(this.stepper.lastBarMs);
    if (missed.length > 0) yield* this.allTimed(this.gaps.beforeBackfill(missed[0]));
    this.intake.listener.fillIn(missed);
    yield* this.allTimed(this.gaps.afterRestart());
  }

  /** Puts the config in force, and publishes the figures of the history's last bar if there are none yet. */
  *start(definition: Definition, rules: TickRules): Inputs {
    yield* this.configure(definition, rules);
    if (this.engine.figures().length === 0) yield this.timed({ kind: "start" });
  }

  /** @throws Refusal for a new length of bar, which would cost the open bars. */
  *reload(definition: Definition, rules: TickRules): Inputs {
    if (definition.barMs !== this.engine.definition.barMs)
      throw new Refusal("conflict", "A new length of bar needs a restart");
    yield* this.configure(definition, rules);
  }

  /** @throws Refusal if the engine refuses it. */
  *command(command: Command): Inputs {
    yield* this.deadlines();
    const refusal = yield* refusable(this.timed(command));
    if (refusal) throw refusal;
  }

  *trades(trades: readonly (Trade | string)[], submitted: Submitted | undefined): Inputs<Admission> {
    const admission = this.engine.admit(trades.map((trade) => sentBy(submitted?.source, checkedAt(Date.now(), trade))));
    for (const input of instructionsForAllOrNone(this.engine, admission, submitted, this.intake.rules))
      yield this.timed(input);
    return admission;
  }

  private *configure(definition: Definition, rules: TickRules): Inputs {
    if (!same(definition, this.engine.definition)) yield this.timed({ kind: "configure", definition });
    this.intake.reconfigure(definition, rules);
  }

  private *barsAndTrades(closed: ClosedBars): Inputs {
    for (const bar of closed.bars) {
      // After a restart the sources bring again what the journal already holds.
      if (bar.endMs <= this.stepper.lastBarMs) continue;
      yield* this.tradesBefore(bar.endMs);
      yield this.barInput(bar);
    }
    if (!this.isLive) this.intake.refuseTradesIfEnded();
    yield* this.tradesBefore(this.tradesDueBeforeMs(), this.intake.closing);
  }

  private barInput(bar: Bar): Submission {
    const atMs = this.isLive ? Date.now() : bar.endMs;
    // The last bar that is filled in is published, as it is the latest that is known.
    if (bar.endMs < (this.intake.listener.blindSpells.state.filledThrough?.endMs ?? bar.endMs))
      return { input: { kind: "bar", bar, isHistory: true, isBackfill: true }, atMs };
    // A feed that is catching up has nothing to be late for, so it waits for every fit just as a replay does.
    const isUrgent = this.isLive && atMs - bar.endMs < MAX_CLOCK_SKEW_MS && bar.endMs <= atMs;
    return { input: { kind: "bar", bar, isHistory: false }, atMs, isUrgent };
  }

  /** Between bars, a replay passes on only what has no time, and a live monitor all that the ticks are not behind. */
  private tradesDueBeforeMs(): number {
    if (!this.isLive) return -Number.MAX_VALUE;
    const { tickPartitions } = this.intake;
    const { ofTicks, passedOver } = this.watch.sources;
    const isStarting = ofTicks.some(
      ({ traits, connection }) => connection.state === "connecting" && !passedOver.has(traits.name),
    );
    if (!isStarting && !tickPartitions.hasBacklog) return Number.POSITIVE_INFINITY;
    const ticksMs = Math.max(tickPartitions.slowestMs(), -Number.MAX_VALUE);
    // An ordinary delay makes no figure stale, so it must keep no fill out of one.
    return Date.now() - ticksMs > ORDINARY_LAG_MS ? ticksMs : Number.POSITIVE_INFINITY;
  }

  private *tradesBefore(timeMs: number, closing?: Closing): Inputs {
    for (const input of instructionsFor(
      this.engine,
      this.intake.waiting.takeBefore(timeMs, closing),
      this.intake.rules,
    ))
      yield this.timed(input);
  }

  private *feedHealth(): Inputs {
    const news = this.watch.news(Date.now());
    if (news) yield this.timed(news);
  }

  private *allTimed(inputs: Iterable<Instruction>): Inputs {
    for (const input of inputs) yield this.timed(input);
  }

  private *deadlines(): Inputs {
    if (this.isLive && this.engine.nextDeadlineMs <= Date.now()) yield this.timed({ kind: "clock" });
  }

  private timed(input: Instruction): Submission {
    const { lastBarMs } = this.stepper;
    return { input, atMs: this.isLive || !Number.isFinite(lastBarMs) ? Date.now() : lastBarMs };
  }
}
