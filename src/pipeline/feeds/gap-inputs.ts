import type { Instruction } from "../../engine/inputs.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { Bar } from "../../market/bars/bar.js";
import type { ClosedBars } from "../../market/bars/bar-builder.js";
import type { FeedMessage } from "../../market/feed.js";
import { SECOND_MS } from "../../market/time.js";
import type { Intake } from "../input/intake.js";
import type { GapRules } from "./blind-spells.js";
import type { FeedWatch } from "./feed-watch.js";
import { maxLagOf } from "./lag.js";
import type { SourceTraits } from "./source-progress.js";

/** Decides when a live monitor's engine is told of prices and fills that were missed. */
export class GapInputs {
  /** The lossy sources of fills that have been listened to before, or should have been. */
  private readonly heardBefore = new Set<string>();
  private readonly startMs = Date.now();

  constructor(
    private readonly engine: Queries,
    private readonly intake: Intake,
    private readonly watch: FeedWatch,
  ) {}

  /** The books are in doubt from the first moment, and not only once the source is back. */
  *afterRestart(): Generator<Instruction> {
    for (const { traits } of this.watch.sources.all) {
      if (traits.brings !== "fills" || !traits.isLossy) continue;
      this.heardBefore.add(traits.name);
      yield this.fillGap(traits);
    }
  }

  /** On a new store, the config's positions stand for the moment of the start. */
  *ofFills(message: FeedMessage<unknown>): Generator<Instruction> {
    const traits = this.watch.sources.named(message.source)?.traits;
    if (message.kind === "disconnected" && Date.now() - this.startMs >= this.intake.rules.idleTimeoutMs)
      this.heardBefore.add(message.source);
    if (message.kind !== "connected" || !traits) return;
    if (message.hasGap || (traits.isLossy && this.heardBefore.has(traits.name))) yield this.fillGap(traits);
    this.heardBefore.add(traits.name);
  }

  /** To go before the bars. */
  *ofPrices({ bars }: ClosedBars): Generator<Instruction> {
    const closingMs = bars.at(-1)?.endMs ?? Number.NEGATIVE_INFINITY;
    for (const gap of this.intake.listener.blindSpells.end(closingMs, () => this.rules()))
      yield { kind: "price-gap", ...gap };
  }

  /** @param first Of the bars that a history fills in. */
  *beforeBackfill(first: Bar): Generator<Instruction> {
    for (const gap of this.intake.listener.blindSpells.before(first.startMs, this.rules()))
      yield { kind: "price-gap", ...gap };
  }

  private rules(): GapRules {
    const { engine, intake, watch } = this;
    const { staleAfterMs, barMs } = engine.definition;
    return {
      market: engine.followed(),
      clock: watch.clock ?? "live",
      staleAfterMs,
      maxLagMs: maxLagOf(intake.rules, barMs),
    };
  }

  private fillGap({ name: source, portfolios }: SourceTraits): Instruction {
    // A sender stamps its snapshot a little before the connection is known here.
    const slackMs = Math.max(this.intake.rules.latenessMs, SECOND_MS);
    const nowMs = this.watch.clock === "live" ? Date.now() : (this.engine.lastBar?.endMs ?? 0);
    return { kind: "fill-gap", source, portfolios, resumedMs: nowMs - slackMs };
  }
}
