import { rulesOf, type SeriesRules } from "../../backtest/settings.js";
import type { Definition, Horizon } from "../../definition/definition.js";
import type { BarGrid } from "../../market/hours/bar-grid.js";
import { dayOf, type Period } from "../../market/hours/calendar.js";
import { DAY_MS } from "../../market/time.js";

/** Four weeks without an exchange holiday stand for the year, which errs towards fewer false alarms. */
const TYPICAL_DAYS = Array.from({ length: 28 }, (_, i) => dayOf(Date.UTC(2023, 9, 2)) + i);
const DAYS_PER_YEAR = 365.25;

/** At most, for a book that trades whenever any market is open. */
function outcomesPerYear({ calendars, barMs, isDaily }: BarGrid, { bars }: Horizon): number {
  const periodsOf = (day: number): Period[] => calendars.flatMap((calendar) => calendar.periodsOn(day));
  const barsOn = (day: number): number => {
    const open = periodsOf(day).reduce((sum, { openMs, closeMs }) => sum + Math.ceil((closeMs - openMs) / barMs), 0);
    return Math.min(open, isDaily || bars === "close" ? 1 : Math.ceil(DAY_MS / barMs));
  };
  const typical = Math.max(
    1,
    TYPICAL_DAYS.reduce((sum, day) => sum + barsOn(day), 0),
  );
  return (typical * DAYS_PER_YEAR) / TYPICAL_DAYS.length / (bars === "close" ? 1 : bars);
}

/** For each horizon. */
export function backtestRules(definition: Definition, grid: BarGrid): SeriesRules[] {
  const { portfolios, models, confidences, horizons, backtest } = definition;
  const seriesCount = portfolios.length * models.length * confidences.length * horizons.length;
  return horizons.map((horizon) => rulesOf(backtest, outcomesPerYear(grid, horizon), seriesCount));
}
