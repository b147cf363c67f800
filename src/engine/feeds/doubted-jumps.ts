import { catalogueOf } from "../../definition/market-setup.js";
import { factorsWhere } from "../../figures/evidence.js";
import type { Notice } from "../../limits/alert.js";
import type { Conditions } from "../../limits/conditions.js";
import { splitBetween } from "../../market/corporate-actions.js";
import type { DoubtedJump } from "../../market/doubted-jump.js";
import type { Span } from "../../market/hours/bar-grid.js";
import type { Day } from "../../market/hours/calendar.js";
import { formatSplit, mayBeJump, resemblanceOf, typicalAfter } from "../../market/jumps.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { DAY_MS, formatDate } from "../../market/time.js";
import type { Book } from "../../portfolio/book.js";
import { type Trade, tradedSymbols } from "../../portfolio/trades.js";
import { formatPercent, formatPrice } from "../../wording.js";
import type { EngineParts } from "../parts.js";
import type { StepOutput } from "../step-output.js";

const GROUP = "jump";
/** With fewer returns, nothing shows that a move stands out. */
const FEWEST_MOVES = 5;
/** Nobody can answer in a replay, and nobody need for a symbol that no book holds. */
const UNANSWERED_DAYS = 14;

/** Keeps a move that looks like a split or a change of unit in doubt, until a reload or a person says what it was. */
export class DoubtedJumps {
  constructor(
    private readonly parts: EngineParts,
    private readonly conditions: Conditions,
  ) {}

  /** To be called once the prices have moved, and before the history has the bar. */
  noteBar(span: Span, isLive: boolean): void {
    const { market } = this.parts;
    for (const jump of this.all) if (market.peek(jump.symbol).move !== undefined) jump.laterMoves++;
    this.keep((jump) => span.day - jump.day < UNANSWERED_DAYS || (isLive && this.holders(jump).length > 0));
    for (const riskFactor of market.riskFactors) {
      const { move = 0 } = riskFactor;
      const jump = mayBeJump(move) && riskFactor.maySplit ? this.jumpOf(riskFactor, move, span) : undefined;
      if (!jump) continue;
      const undone = this.all.find((other) => undoes(jump, other));
      if (undone) undone.stage = jump.stage = "undone";
      market.state.jumps = [...this.all, jump];
    }
  }

  noteTrades(trades: readonly Trade[]): void {
    for (const jump of this.all)
      if (trades.some((trade) => tradedSymbols(trade).includes(jump.symbol))) jump.isRestated = true;
  }

  /** Those that the incident is about, if it is one of these. Every shard knows them. */
  of(incident: string): DoubtedJump[] {
    const key = [...this.conditions.holding(GROUP)].find(([, alert]) => alert.incident === incident)?.[0];
    return this.all.filter((jump) => keyOf(jump) === key);
  }

  /** Someone vouches for what the alert proposed. Returns the books that this concerns. */
  acknowledge(jumps: readonly DoubtedJump[]): Book[] {
    for (const jump of jumps) if (jump.stage === "undone") jump.stage = "withdrawn";
    this.keep((jump) => !jumps.includes(jump) || jump.stage === "withdrawn");
    return jumps.flatMap((jump) => this.holders(jump));
  }

  announce(output: StepOutput, moment: () => string): void {
    if (this.all.length === 0 && this.conditions.holding(GROUP).size === 0) return;
    // Of the two moves that share a key, the earlier is named.
    const notices = new Map(
      this.all.toReversed().map((jump) => [keyOf(jump), noticeOf(jump, this.declaredSplit(jump))]),
    );
    output.alerts(this.conditions.update(GROUP, notices, moment()));
  }

  private get all(): readonly DoubtedJump[] {
    return this.parts.market.state.jumps ?? [];
  }

  private keep(isKept: (jump: DoubtedJump) => boolean): void {
    const { state } = this.parts.market;
    if (state.jumps) state.jumps = state.jumps.some(isKept) ? state.jumps.filter(isKept) : undefined;
  }

  private holders({ symbol }: DoubtedJump): Book[] {
    return this.parts.books.all.filter(({ own }) => factorsWhere(own, (one) => one.symbol === symbol).length > 0);
  }

  private declaredSplit({ symbol, fromDay, day }: Pick<DoubtedJump, "symbol" | "fromDay" | "day">): number | undefined {
    return splitBetween(catalogueOf(this.parts.definition).definitionOf(symbol).actions, fromDay, day);
  }

  private jumpOf(riskFactor: RiskFactor, move: number, { endMs }: Span): DoubtedJump | undefined {
    const { market, history } = this.parts;
    const { symbol, calendar } = riskFactor;
    const { moves, endsMs } = history.of(riskFactor);
    if (moves.length < FEWEST_MOVES) return undefined;
    const dayOf = (barEndMs: number): Day =>
      (market.grid.isDaily ? market.grid.spanFrom(barEndMs - 1) : calendar.periodFrom(barEndMs - 1)).day;
    const [fromDay, day] = [dayOf(endsMs[endsMs.length - 1]), dayOf(endMs)];
    const resembles = resemblanceOf(move, moves.reduce(typicalAfter, 0), fromDay < day);
    if (!resembles?.isClose || this.declaredSplit({ symbol, fromDay, day }) === 1) return undefined;
    const { kind, ratio } = resembles;
    return { symbol, kind, ratio, move, endMs, fromDay, day, stage: "open", laterMoves: 0 };
  }
}

function undoes(jump: DoubtedJump, earlier: DoubtedJump): boolean {
  const isOfUnit = earlier.symbol === jump.symbol && earlier.kind === "unit" && earlier.stage === "open";
  return isOfUnit && Math.abs(earlier.ratio * jump.ratio - 1) < 1e-9;
}

/** Each stage is an incident of its own, as acknowledging it means something else. */
function keyOf({ symbol, stage, endMs }: DoubtedJump): string {
  return stage === "undone" ? `${symbol} undone` : `${symbol} ${stage} ${endMs}`;
}

function noticeOf({ symbol, kind, ratio, move, day, stage }: DoubtedJump, declared: number | undefined): Notice {
  const date = formatDate(day * DAY_MS);
  const moved = `${symbol} moved by ${formatPercent(Math.expm1(move))} on ${date}`;
  const remedy =
    kind === "split"
      ? `a ${formatSplit(ratio)} split. If it is one, declare splits: { "${date}": "${formatSplit(ratio)}" } under the instrument`
      : `a change of unit, as between pence and pounds. If it is one, make the instrument's multiplier ${formatPrice(ratio)} times as large, or change its currency to the new unit,`;
  const undone = `${moved} and has come back, so its feed was in another unit meanwhile. Acknowledge this to take both moves out of the returns`;
  const messages = {
    open:
      declared === undefined
        ? `${moved}, which counts as real but looks like ${remedy} and reload. If it is real, acknowledge this`
        : `${moved} on top of its declared split, which counts as real. If that split is wrong, or the prices are adjusted for it, correct or remove it and reload. If not, acknowledge this`,
    undone,
    withdrawn: undone,
    declared: `The split of ${symbol} on ${date} is out of the returns, but is not applied to quantities, as some were stated since. State the positions afresh, and acknowledge this`,
  };
  return { kind: "data", severity: "warning", message: messages[stage] };
}
