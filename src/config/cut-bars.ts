import type { Definition } from "../definition/definition.js";
import { factorsOf, heldSymbols, setUpMarket } from "../definition/market-setup.js";
import type { Calendar } from "../market/hours/calendar.js";
import { TYPICAL_DAYS } from "../market/hours/trading-days.js";
import { formatDuration } from "../market/time.js";
import { listed } from "../wording.js";
import type { Fault } from "./faults.js";

/** All markets share one grid of bars, which is the one way in which a market's hours can reach another's figures. */
export function cutBars(definition: Definition): Fault[] {
  if (definition.instruments.every(({ session }) => !session)) return [];
  const { grid, quotings } = setUpMarket(definition);
  if (grid.isDaily) return [];
  const cutsOf = (calendar: Calendar): number[] =>
    TYPICAL_DAYS.flatMap((day) => grid.calendars.flatMap((other) => other.typical.periodsOn(day)))
      .flatMap(({ openMs, closeMs }) => [openMs, closeMs])
      .map((edgeMs) => Math.max(0, edgeMs - calendar.typical.periodFrom(edgeMs).openMs));
  const cut = grid.calendars.filter((calendar) => cutsOf(calendar).some((sinceOpenMs) => sinceOpenMs % grid.barMs > 0));
  const symbols = factorsOf(definition, heldSymbols(definition)).filter((symbol) =>
    cut.some((calendar) => calendar === quotings.get(symbol)?.calendar),
  );
  if (symbols.length === 0) return [];
  const fittingMs = cut.flatMap(cutsOf).reduce(greatestCommonDivisor, grid.barMs);
  const message = `another market opens or closes within a bar of ${listed(symbols)}, which cuts that bar short and shifts the next; a bar of ${formatDuration(fittingMs)} fits all hours`;
  return [{ path: ["bar"], message }];
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
