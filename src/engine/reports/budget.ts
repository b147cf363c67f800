import type { Book } from "../../portfolio/book.js";
import { combine, type Holdings, scaled, type Valuation, valuationOf } from "../../portfolio/holdings.js";
import { type Bounds, boundsOf } from "../../risk/bands/band.js";
import { Budget, type Contribution, type PositionAnalysis } from "../../risk/budget.js";
import type { Desk } from "../desk.js";
import type { SeriesKey } from "../events.js";
import type { Standing } from "../models.js";
import type { StressResult } from "../stress-tests.js";
import { type Choice, choose } from "./selection.js";

export interface BudgetReport extends SeriesKey, Standing, Bounds, Partial<Valuation> {
  /** Whether it counts fills that no bar has yet taken. */
  readonly provisional: boolean;
  readonly volatility?: number;
  readonly var?: number;
  readonly es?: number;
  readonly contributions: readonly PositionAnalysis[];
  /** For a parent: each child book, and under the parent's name its own positions. */
  readonly children: readonly (Contribution & { readonly portfolio: string })[];
}

/** What each book holds now, with the fills that no bar has yet taken. */
export function currentHoldings({ books, blotter }: Desk): (book: Book) => Holdings {
  const pending = books.preview(blotter.state.pending);
  return (book) => pending.get(book) ?? book.holdings;
}

/** Where a book's risk comes from. */
export function budgetReport(desk: Desk, portfolio: string, choice: Choice = {}): BudgetReport {
  const book = desk.books.named(portfolio);
  const { key, runner, level, horizon } = choose(desk, choice);
  const holdingsOf = currentHoldings(desk);
  const holdings = holdingsOf(book);
  const { status, reason, prospect, bands } = desk.models.figure(runner, holdings, horizon, book);
  const head = {
    portfolio,
    ...key,
    ...desk.models.withOutage({ status, reason }),
    provisional: holdings !== book.holdings,
    ...valuationOf(holdings),
  };
  if (!prospect) return { ...head, contributions: [], children: [] };

  const children = book.children.map((child) => ({ portfolio: child.name, held: holdingsOf(child) }));
  const own = combine(holdings, ...children.map(({ held }) => scaled(held, -1)));
  const parts = children.length > 0 && own.length > 0 ? [...children, { portfolio, held: own }] : children;
  const budget = new Budget(
    prospect.losses,
    holdings,
    level,
    parts.map(({ held }) => held),
  );
  return {
    ...head,
    ...budget.total,
    ...boundsOf(bands?.[level]),
    contributions: budget.analysePositions(),
    children: parts.map((part) => ({ portfolio: part.portfolio, ...budget.ofPart(part.held) })),
  };
}

export interface StressReport extends Standing {
  readonly portfolio: string;
  readonly scenarios: readonly StressResult[];
  readonly worstBars: readonly { readonly time: string; readonly pnl: number }[];
}

const WORST_BARS = 5;

export function stressReport(desk: Desk, portfolio: string): StressReport {
  const { stress, models } = desk;
  const holdings = currentHoldings(desk)(desk.books.named(portfolio));
  const { status, reason } = models.figure(models.official, holdings, desk.definition.horizons[0], { name: portfolio });
  return {
    portfolio,
    ...models.withOutage({ status, reason }),
    scenarios: stress.scenarios.map((scenario) => stress.run(scenario, holdings)),
    worstBars: valuationOf(holdings) ? stress.worstBars(holdings, WORST_BARS) : [],
  };
}
