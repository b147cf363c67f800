import { currenciesOf } from "../../definition/market-setup.js";
import type { FigureStatus } from "../../figures/status.js";
import { judge } from "../../figures/status.js";
import type { StressResult } from "../../figures/stress-tests.js";
import { combine, scaled, type Valuation, valuationOf } from "../../portfolio/holdings.js";
import { type Bounds, boundsOf } from "../../risk/bands/band.js";
import { Budget, type Contribution, type PositionAnalysis } from "../../risk/budget.js";
import { contributionsByFactor, type FactorContribution } from "../../risk/factor-budget.js";
import type { SeriesKey } from "../events.js";
import type { EngineParts } from "../parts.js";
import { currentHoldings } from "./portfolios.js";
import { type Choice, choose } from "./selection.js";
import type { ServedStatus } from "./served-status.js";

export interface BudgetChoice extends Choice {
  readonly by?: "position" | "factor";
  /** How many positions to list, if not all. */
  readonly top?: number;
}

export interface BudgetReport extends SeriesKey, FigureStatus, Bounds, Partial<Valuation> {
  /** Whether it counts fills that no bar has yet taken. */
  readonly provisional: boolean;
  readonly notes?: readonly string[];
  readonly volatility?: number;
  readonly var?: number;
  readonly es?: number;
  readonly contributions: readonly PositionAnalysis[];
  /** For a parent: each child book, and under the parent's name its own positions. */
  readonly children: readonly (Contribution & { readonly portfolio: string })[];
  /** By kind of factor, if that was asked for. */
  readonly factors?: readonly FactorContribution[];
}

/** Where a book's risk comes from. */
export function budgetReport(
  parts: EngineParts,
  portfolio: string,
  choice: BudgetChoice,
  served: ServedStatus,
): BudgetReport {
  const book = parts.books.named(portfolio);
  const { key, runner, level, horizon } = choose(parts, choice);
  const holdingsOf = currentHoldings(parts);
  const holdings = holdingsOf(book);
  const { evidence, horizonRisk, bands } = parts.models.figure(runner, holdings, horizon, book);
  const head = {
    portfolio,
    ...key,
    ...served.of(judge(evidence, key.confidence), book, holdings),
    provisional: holdings !== book.holdings,
    notes: parts.models.caveatsOf(holdings).notes,
    ...valuationOf(holdings),
  };
  const isByFactor = choice.by === "factor";
  if (!horizonRisk) return { ...head, contributions: [], children: [], ...(isByFactor && { factors: [] }) };

  const children = book.children.map((child) => ({ portfolio: child.name, held: holdingsOf(child) }));
  const own = combine(holdings, ...children.map(({ held }) => scaled(held, -1)));
  const components = children.length > 0 && own.length > 0 ? [...children, { portfolio, held: own }] : children;
  const budget = new Budget(
    horizonRisk.losses,
    holdings,
    level,
    components.map(({ held }) => held),
  );
  return {
    ...head,
    ...budget.total,
    ...boundsOf(bands?.[level]),
    contributions: budget.analysePositions(choice.top),
    children: components.map((part) => ({ portfolio: part.portfolio, ...budget.ofPart(part.held) })),
    ...(isByFactor && {
      factors: contributionsByFactor(horizonRisk.losses, holdings, level, currenciesOf(parts.definition)),
    }),
  };
}

export interface StressReport extends FigureStatus {
  readonly portfolio: string;
  readonly scenarios: readonly StressResult[];
  readonly worstBars: readonly { readonly time: string; readonly pnl: number }[];
}

const WORST_BARS = 5;

export function stressReport(parts: EngineParts, portfolio: string, served: ServedStatus): StressReport {
  const { stress, models } = parts;
  const book = parts.books.named(portfolio);
  const holdings = currentHoldings(parts)(book);
  const { evidence } = models.figure(models.official, holdings, parts.definition.horizons[0], {
    name: portfolio,
  });
  return {
    portfolio,
    ...served.of(judge(evidence), book, holdings),
    scenarios: stress.scenarios.map((scenario) => stress.run(scenario, holdings)),
    worstBars: valuationOf(holdings) ? stress.worstBars(holdings, WORST_BARS) : [],
  };
}
