// What a new definition makes of the moves that are in doubt.
import type { Definition } from "../../definition/definition.js";
import { catalogueOf } from "../../definition/market-setup.js";
import { same } from "../../definition/same.js";
import { withoutFit } from "../../figures/carried-runs.js";
import { runsOf } from "../../figures/model-runner.js";
import { rescalePastMove } from "../../figures/move-history.js";
import { splitBetween } from "../../market/corporate-actions.js";
import type { DoubtedJump } from "../../market/doubted-jump.js";
import { DAY_MS, formatDate } from "../../market/time.js";
import { rescaleReturn } from "../../models/return-window.js";
import type { PartsState } from "../parts.js";

export interface ExplainedJumps {
  readonly state: PartsState;
  readonly changes: readonly [subject: string, detail: string][];
  /** Those that were splits, and have now been applied in full. */
  readonly applied: readonly DoubtedJump[];
}

/** A new multiplier explains a change of unit if it makes up for it to within this share. */
const UNIT_TOLERANCE = 1e-6;

/** Takes what is now explained out of the returns, so that the models are fitted again without it. */
export function explainJumps(saved: PartsState, from: Definition, to: Definition): ExplainedJumps {
  const { jumps, riskFactors } = saved.market;
  const changes: [string, string][] = [];
  const [applied, lasting]: DoubtedJump[][] = [[], []];
  let state = saved;
  for (const jump of jumps ?? []) {
    const { symbol, day } = jump;
    const { ratio, isSplit } = explanationOf(jump, from, to) ?? {};
    if (ratio === undefined) {
      lasting.push({ ...jump, ...(restates(symbol, from, to) && { isRestated: true }) });
      continue;
    }
    if (ratio === 1) continue;
    state = withoutJump(state, jump, ratio, to);
    changes.push([symbol, `the jump of ${formatDate(day * DAY_MS)} is taken out of the returns`]);
    const riskFactor = riskFactors.get(symbol);
    if (!isSplit || !riskFactor) continue;
    if (jump.isRestated) lasting.push({ ...jump, stage: "declared" });
    else {
      riskFactor.splitFactor *= ratio;
      applied.push(jump);
      changes.push([symbol, `what was held on ${formatDate(day * DAY_MS)} is multiplied by ${ratio}`]);
    }
  }
  if (jumps) saved.market.jumps = lasting.length > 0 ? lasting : undefined;
  return { state, changes, applied };
}

/** The old price for each new one, if the definition says what the move was. */
function explanationOf(
  { symbol, kind, ratio, stage, fromDay, day }: DoubtedJump,
  from: Definition,
  to: Definition,
): { ratio: number; isSplit: boolean } | undefined {
  if (stage !== "open") return stage === "withdrawn" ? { ratio, isSplit: false } : undefined;
  const [before, after] = [from, to].map((definition) => catalogueOf(definition).definitionOf(symbol));
  const [was, now] = [before, after].map(({ actions }) => splitBetween(actions, fromDay, day));
  if (was !== now) return { ratio: (now ?? 1) / (was ?? 1), isSplit: true };
  const isMadeUpFor = Math.abs(after.multiplier / before.multiplier / ratio - 1) < UNIT_TOLERANCE;
  return kind === "unit" && isMadeUpFor ? { ratio, isSplit: false } : undefined;
}

/** Whether the reload states anew any quantity or term that is in the symbol's shares. */
function restates(symbol: string, from: Definition, to: Definition): boolean {
  const onIt = (definition: Definition): unknown =>
    definition.instruments.filter(
      (one) => one.terms && catalogueOf(definition).pricingFactorsOf(one.symbol).includes(symbol),
    );
  return !same(from.portfolios, to.portfolios) || !same(onIt(from), onIt(to));
}

function withoutJump(state: PartsState, jump: DoubtedJump, ratio: number, to: Definition): PartsState {
  const { symbol, move, day } = jump;
  // Each window has the move on its own scale, of which the same share is real.
  const realShare = 1 + Math.log(ratio) / move;
  rescalePastMove(state.history, jump, realShare);
  for (const run of [...state.models.runners.values()].flatMap(runsOf))
    if (rescaleReturn(run.window, jump, realShare)) Object.assign(run, withoutFit(run), { bookReturns: undefined });
  if (day < (state.market.span?.day ?? day)) return state;
  const restsOnIt = (held: string): boolean => catalogueOf(to).pricingFactorsOf(held).includes(symbol);
  const books = [...state.books].map(([name, book]) => {
    const isDayUnknown = book.isDayUnknown || [...book.own.symbols, ...book.tradingGains.keys()].some(restsOnIt);
    return [name, { ...book, isDayUnknown }] as const;
  });
  return { ...state, books: new Map(books) };
}
