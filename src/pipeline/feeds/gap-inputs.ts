import type { Instruction } from "../../engine/inputs.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { ClosedBars } from "../../market/bars/bar-builder.js";
import type { FeedMessage } from "../../market/feed.js";
import { SECOND_MS } from "../../market/time.js";
import type { Intake } from "../input/intake.js";
import type { GapRules } from "./blind-spells.js";
import type { FeedWatch } from "./feed-watch.js";
import { maxLagOf } from "./lag.js";
import { SILENCE } from "./silence.js";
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
    const { engine, intake, watch } = this;
    const rulesNow = (): GapRules => ({
      market: engine.followed(),
      clock: watch.clock ?? "live",
      staleAfterMs: engine.definition.staleAfterMs,
      maxLagMs: maxLagOf(intake.rules, engine.definition.barMs),
    });
    for (const gap of intake.blindSpells.end(bars.at(-1)?.endMs ?? Number.NEGATIVE_INFINITY, rulesNow))
      yield { kind: "price-gap", ...gap };
  }

  /** A feed that falls silent in mid-session misses the close like one that is down. A whole day may be a holiday. */
  noteSilence(): void {
    const { engine, intake, watch } = this;
    const { lastBar } = engine;
    if (!lastBar || !watch.latestTick || !engine.feedAlerts().has(SILENCE) || watch.clock !== "live") return;
    const { grid } = engine.followed();
    if (grid.spanFrom(engine.barDeadlines(lastBar.endMs).staleMs - 1).day !== lastBar.day) return;
    for (const { traits } of watch.sources.ofTicks)
      intake.blindSpells.begin(traits.name, watch.latestTick.timeMs, "silence");
  }

  private fillGap({ name: source, portfolios }: SourceTraits): Instruction {
    // A sender stamps its snapshot a little before the connection is known here.
    const slackMs = Math.max(this.intake.rules.latenessMs, SECOND_MS);
    const nowMs = this.watch.clock === "live" ? Date.now() : (this.engine.lastBar?.endMs ?? 0);
    return { kind: "fill-gap", source, portfolios, resumedMs: nowMs - slackMs };
  }
}
