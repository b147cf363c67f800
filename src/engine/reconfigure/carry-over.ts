import type { Definition } from "../../definition/definition.js";
import { catalogueOf } from "../../definition/market-setup.js";
import { same } from "../../definition/same.js";
import { runsOf } from "../../figures/model-runner.js";
import { forgetMoves } from "../../figures/move-history.js";
import { RISK_MEASURES } from "../../limits/limit.js";
import type { DoubtedJump } from "../../market/doubted-jump.js";
import { DAY_MS, formatDate } from "../../market/time.js";
import { listed } from "../../wording.js";
import type { PartsState } from "../parts.js";
import { carrySeasons } from "./carried-seasons.js";
import { redefinedHorizons, withoutOutcomesAt } from "./changed-horizons.js";
import { underNewTerms } from "./changed-terms.js";
import { differences, instrumentChanges } from "./differences.js";
import { explainJumps } from "./explained-jumps.js";
import { withoutSettled } from "./settled-positions.js";

export interface Carried {
  readonly state: Partial<PartsState>;
  /** What changed, in words, for the audit trail. */
  readonly changes: readonly (readonly [subject: string, detail: string])[];
}

/**
 * The part of a desk's state that holds under a new definition. Books, limits and models sort out their own; what is
 * dropped here are prices and returns that no longer mean the same.
 */
export function carryOver(saved: PartsState, from: Definition, to: Definition): Carried {
  const redefined = redefinedHorizons(from, to);
  const explained = explainJumps(withoutSettled(saved, to), from, to);
  const state = withoutMovedLimits(withoutOutcomesAt(redefined, underNewTerms(explained.state, from, to)), from, to);
  const changes = [
    ...differences("limit", from.limits, to.limits, ({ id }) => id),
    ...differences("portfolio", from.portfolios, to.portfolios, ({ name }) => name),
    ...differences("model", from.models, to.models, ({ name }) => name),
    ...instrumentChanges(state, from, to),
    ...differences("alias", from.aliases ?? [], to.aliases ?? [], ([alias]) => alias),
    ...differences("stress scenario", from.stress, to.stress, ({ name }) => name),
    ...(
      [
        "barMs",
        "session",
        "currency",
        "officialModel",
        "confidences",
        "horizons",
        "backtest",
        "staleAfterMs",
        "escalateAfterMs",
        "offMarketFill",
      ] as const
    )
      .filter((key) => !same(from[key], to[key]))
      .map((key): [string, string] => [key, `changed from ${JSON.stringify(from[key])} to ${JSON.stringify(to[key])}`]),
    ...redefined.map((label): [string, string] => [label, "now counts trading days, so its backtests start anew"]),
    ...changeOfVersion(from, to),
    ...explained.changes,
    ...lateActions(state, from, to, explained.applied),
  ];
  const [before, after] = [catalogueOf(from), catalogueOf(to)];
  for (const [symbol, riskFactor] of state.market.riskFactors) {
    // The market works it out again, so that the change is no move.
    if (!same(before.factorOf(symbol).basis, after.factorOf(symbol).basis))
      Object.assign(riskFactor, { price: undefined, isAnchored: false, refusal: undefined });
    if (before.moveKindOf(symbol) === after.moveKindOf(symbol)) continue;
    Object.assign(riskFactor, { price: undefined, isAnchored: false });
    forgetMoves(symbol, state.history);
    for (const { window } of [...state.models.runners.values()].flatMap(runsOf)) window.columns.delete(symbol);
    changes.push([symbol, "is now quoted differently, so its returns must warm up again"]);
  }
  if (from.barMs === to.barMs) {
    if (!carrySeasons(state.models, from, to))
      changes.push(["seasonality", "starts flat in the new trading hours, and is learnt from the days to come"]);
    return { state: from.currency === to.currency ? state : { ...state, series: undefined }, changes };
  }
  changes.push(["bar", "has a new length, so every model must warm up again and every backtest starts anew"]);
  for (const riskFactor of state.market.riskFactors.values()) riskFactor.isAnchored = false;
  return {
    state: {
      ...state,
      models: { runners: new Map(), traded: state.models.traded },
      history: undefined,
      series: undefined,
    },
    changes,
  };
}

/** A limit that is now another book's starts afresh, or that book's incident would hold the old one's figures. */
function withoutMovedLimits(state: PartsState, from: Definition, to: Definition): PartsState {
  const [before, after] = [from, to].map(({ limits }) => new Map(limits.map(({ id, portfolio }) => [id, portfolio])));
  return { ...state, limits: new Map([...state.limits].filter(([id]) => before.get(id) === after.get(id))) };
}

/** Whether an amount that was approved for the limit still stands for the same thing. */
export function limitsTheSame(id: string, from: Definition, to: Definition): boolean {
  const meaningIn = ({ limits, currency }: Definition): unknown => {
    const limit = limits.find((other) => other.id === id);
    if (!limit) return undefined;
    const { portfolio, measure, scenario, confidence, horizon, underlying, curve, tenor } = limit;
    const figure = RISK_MEASURES.some((other) => other === measure) ? [confidence, horizon] : [];
    return [currency, portfolio, measure, scenario, figure, underlying, curve, tenor];
  };
  return same(meaningIn(from), meaningIn(to));
}

function changeOfVersion(from: Definition, to: Definition): [string, string][] {
  if (from.backtestsHistory === to.backtestsHistory) return [];
  return [
    ["version", to.backtestsHistory ? "is now 2, which backtests the history only into an empty store" : "is now 1"],
  ];
}

/** Applying one now could count it twice, as a snapshot or the config may already give the new quantity. */
function lateActions(
  { market }: PartsState,
  from: Definition,
  to: Definition,
  applied: readonly DoubtedJump[],
): [string, string][] {
  const known = catalogueOf(from);
  const followed = to.instruments.filter(({ symbol, actions }) => actions.length > 0 && market.riskFactors.has(symbol));
  return followed.flatMap(({ symbol, actions }): [string, string][] => {
    const today = market.riskFactors.get(symbol)?.actionsThroughDay ?? Number.NEGATIVE_INFINITY;
    const dates = actions
      .filter(
        (action) => action.day <= today && !known.definitionOf(symbol).actions.some((other) => same(other, action)),
      )
      .filter(({ day }) => !applied.some((jump) => jump.symbol === symbol && jump.fromDay < day && day <= jump.day))
      .map(({ day }) => formatDate(day * DAY_MS));
    const detail = `the split or dividend of ${listed(dates)} is past and is not applied: after a split, state the positions afresh`;
    return dates.length > 0 ? [[symbol, detail]] : [];
  });
}
