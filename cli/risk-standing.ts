import type { PriceFile } from "../connectors/files/prices.js";
import type { Definition } from "../src/definition/definition.js";
import { heldSymbols } from "../src/definition/market-setup.js";
import { scenariosOf } from "../src/definition/scenarios.js";
import type { Engine } from "../src/engine/engine.js";
import type { FigureStatus } from "../src/figures/status.js";
import { formatDate, formatTime } from "../src/market/time.js";
import { tailProbabilityOf } from "../src/risk/forecast.js";
import { formatPercent, listed } from "../src/wording.js";

/** What speaks against a figure that the engine calls `ok`. */
export function objectionTo(
  engine: Engine,
  definition: Definition,
  files: readonly PriceFile[],
): FigureStatus | undefined {
  return beyondScenarios(definition) ?? leftBehind(engine, definition, files);
}

function beyondScenarios(definition: Definition): FigureStatus | undefined {
  const [confidence] = definition.confidences;
  const scenarios = scenariosOf(definition.models[0], definition);
  const needed = Math.ceil(1 / tailProbabilityOf(confidence) - 1e-6);
  if (!scenarios || scenarios.count >= needed) return undefined;
  const reason = `${formatPercent(confidence)} needs ${needed} scenarios and has ${scenarios.count}, so the worst stands in`;
  return { status: "incomplete", reason };
}

/** The engine hears only of the symbols that are held, so its clock stops with the last of them. */
function leftBehind(engine: Engine, definition: Definition, files: readonly PriceFile[]): FigureStatus | undefined {
  const { grid, state } = engine.parts.market;
  if (!state.span) return undefined;
  const held = new Set(heldSymbols(definition));
  const staleMs = grid.afterOpenTime(state.span.endMs, definition.staleAfterMs, grid.calendars);
  const { startMs } = grid.spanFrom(staleMs - 1);
  for (const { dateOnly, symbols } of files) {
    for (const { symbol, last } of symbols) {
      if (held.has(symbol) || (dateOnly ? grid.placeDate(last.timeMs) : last.timeMs) < startMs) continue;
      const time = (dateOnly ? formatDate : formatTime)(last.timeMs);
      return {
        status: "stale",
        reason: `no recent price for ${listed([...held])}, while ${symbol} goes on to ${time}`,
      };
    }
  }
  return undefined;
}
