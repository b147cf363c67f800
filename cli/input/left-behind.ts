import type { PriceFile } from "../../connectors/files/prices.js";
import type { Definition } from "../../src/definition/definition.js";
import { heldSymbols, quotesOf, setUpMarket } from "../../src/definition/market-setup.js";
import type { Span } from "../../src/market/hours/bar-grid.js";
import { formatDate, formatTime } from "../../src/market/time.js";
import { listed } from "../../src/wording.js";

/**
 * The outage that a live monitor would have seen, if the files go on long after the last bar. The engine's clock moves
 * only with the symbols that it follows, so it stops with the last of them.
 */
export function whyLeftBehind(
  definition: Definition,
  lastBar: Span | undefined,
  files: readonly PriceFile[],
): string | undefined {
  if (!lastBar) return undefined;
  const { grid } = setUpMarket(definition);
  const held = new Set(quotesOf(definition, heldSymbols(definition)));
  const staleMs = grid.afterOpenTime(lastBar.endMs, definition.staleAfterMs, grid.calendars);
  const { startMs } = grid.spanFrom(staleMs - 1);
  for (const { dateOnly, symbols } of files) {
    for (const { symbol, last } of symbols) {
      if (held.has(symbol) || (dateOnly ? grid.placeDate(last.timeMs) : last.timeMs) < startMs) continue;
      const time = (dateOnly ? formatDate : formatTime)(last.timeMs);
      return `no recent price for ${listed([...held]) || "what is held"}, while ${symbol} goes on to ${time}`;
    }
  }
  return undefined;
}
