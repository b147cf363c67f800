import { rulesOf, type SeriesRules } from "../../backtest/settings.js";
import type { Definition, Horizon } from "../../definition/definition.js";
import type { BarGrid } from "../../market/hours/bar-grid.js";
import { barsOn, TYPICAL_DAYS } from "../../market/hours/trading-days.js";

const DAYS_PER_YEAR = 365.25;

/** At most, for a book that trades whenever any market is open. Leaving out holidays errs towards fewer false alarms. */
function outcomesPerYear({ calendars, barMs, isDaily }: BarGrid, { bars, days }: Horizon): number {
  const mostADay = isDaily || bars === "close" || days ? 1 : Number.POSITIVE_INFINITY;
  const typical = TYPICAL_DAYS.reduce((sum, day) => sum + Math.min(barsOn(day, calendars, barMs), mostADay), 0);
  return (Math.max(1, typical) * DAYS_PER_YEAR) / TYPICAL_DAYS.length / (days ?? (bars === "close" ? 1 : bars));
}

/** For each horizon. */
export function backtestRules(definition: Definition, grid: BarGrid): SeriesRules[] {
  const { portfolios, models, confidences, horizons, backtest } = definition;
  const seriesCount = portfolios.length * models.length * confidences.length * horizons.length;
  return horizons.map((horizon) => rulesOf(backtest, outcomesPerYear(grid, horizon), seriesCount));
}
