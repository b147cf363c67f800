import { Command, Option } from "commander";
import { tap } from "rxjs";
import { z } from "zod";
import { adjustPrices } from "../../connectors/configured/adjusted-prices.js";
import { openPriceFiles } from "../../connectors/files/price-files.js";
import { flagOf } from "../../connectors/files/wording.js";
import { doubts } from "../../src/config/consistency.js";
import { describePath } from "../../src/config/faults.js";
import { blendObjection, DEFAULT_WINDOW } from "../../src/config/models.js";
import { confidence, horizon } from "../../src/config/schema.js";
import { calendarWarnings } from "../../src/definition/market-setup.js";
import type { BudgetReport } from "../../src/engine/queries/reports.js";
import { withOutage } from "../../src/figures/status.js";
import type { CalendarName } from "../../src/market/hours/named-calendars.js";
import { DAY_MS, formatDuration } from "../../src/market/time.js";
import { Counters } from "../../src/pipeline/counters.js";
import { engineAsOf } from "../../src/pipeline/recovery/warm-up.js";
import { DEFAULT_BANDS } from "../../src/risk/bands/settings.js";
import { METHODS, type MethodName } from "../../src/risk/methods.js";
import { formatAmount, formatPercent } from "../../src/wording.js";
import { addFileOptions, fileFormatOf } from "../input/file-options.js";
import { whyLeftBehind } from "../input/left-behind.js";
import {
  barOption,
  chosenModelOptions,
  jsonOption,
  modelOptions,
  namingOptions,
  parsedBy,
  sessionOption,
  settingsOfOptions,
} from "../input/options.js";
import { type PositionsOptions, readPositionsOption } from "../input/positions-option.js";
import {
  barsIn,
  inferBarMs,
  noticingNights,
  requireSymbols,
  warnOfRejections,
  warnOfSparsePrices,
} from "../input/price-files.js";
import { createLog } from "../output/log.js";
import { printJson, printLine, printTable } from "../output/print.js";

interface RiskOptions extends PositionsOptions {
  readonly method?: MethodName;
  readonly confidence: number;
  readonly window?: number;
  readonly horizon: string;
  readonly bar?: number;
  readonly session: CalendarName;
  readonly differences?: string;
  readonly json?: boolean;
}

/** Without `--window`, a file that is too short for the default is used whole if it has this many returns. */
const FEWEST_RETURNS = 250;

export function riskCommand(): Command {
  const command = new Command("risk")
    .description("VaR and ES as of the last bar, and where they come from")
    .argument("<files...>", "ticks, bars or wide prices")
    .requiredOption("--positions <file or SYMBOL=UNITS,...>", "what is held")
    .option("--aliases <NAME=SYMBOL,...>", "the symbols of positions that are named otherwise, as by ISIN")
    .addOption(
      new Option("--method <name>", "(default: blend, or fhs with an option that only fhs has)").choices(
        Object.keys(METHODS),
      ),
    )
    .option("--confidence <level>", "such as 0.975", parsedBy(confidence), 0.99)
    .option(
      "--window <returns>",
      `how many to use (default: ${DEFAULT_WINDOW}, or all if there are ${FEWEST_RETURNS} or more)`,
      parsedBy(z.int().min(1)),
    )
    .option("--horizon <length>", "bars, a duration, or close", parsedBy(horizon), "1")
    .option("--differences <symbols>", "symbols whose moves are price differences, so that they may be negative");
  for (const option of [barOption(), sessionOption(), ...modelOptions(), jsonOption()]) command.addOption(option);
  return addFileOptions(command).action(risk);
}

async function risk(paths: string[], options: RiskOptions): Promise<void> {
  const log = createLog(true);
  const format = fileFormatOf(options);
  const held = await readPositionsOption(options, format);
  const positions = Object.fromEntries(held.units);
  const files = await openPriceFiles(paths, format);
  warnOfSparsePrices(files, log);
  const differences = options.differences?.split(",").map((symbol) => symbol.trim()) ?? [];
  requireSymbols(files, [...Object.keys(positions), ...differences]);
  const { method, whyNotBlend } = methodOf(options);
  const settings = settingsOfOptions({
    bar: formatDuration(options.bar ?? inferBarMs(files)),
    session: options.session,
    instruments: Object.fromEntries(differences.map((symbol) => [symbol, { differences: true }])),
    models: { main: { method, window: options.window, ...chosenModelOptions(options) } },
    confidence: options.confidence,
    horizons: options.horizon,
    portfolios: { book: { positions } },
  });
  const counters = new Counters(undefined, log);
  let lacksHours = false;
  const adjusted = adjustPrices(files, settings.definition, "past");
  const endsMs: number[] = [];
  const bars$ = barsIn(adjusted.files, settings, counters).pipe(
    tap(({ value: bar }) => {
      if (bar.symbols.some((symbol) => symbol in positions)) endsMs.push(bar.endMs);
    }),
    noticingNights(() => {
      lacksHours = options.session === "24/7";
    }),
  );
  const engine = await engineAsOf(
    settings.definition,
    bars$,
    options.window === undefined ? FEWEST_RETURNS : undefined,
  );
  warnOfRejections(counters, log);
  if (lacksHours)
    log.warn("The prices pause for nights or weekends, whose risk is left out. Give the trading hours with --session");
  // The window may have been shortened to the files.
  const inForce = engine.definition;
  const [definition] = inForce.models;
  // Without the hours, another symbol's trades after the close would pass for a market that is open.
  const staleAfterMs = Math.max(inForce.staleAfterMs, lacksHours ? DAY_MS : 0);
  const { portfolio, model, provisional, children, ...budget } = engine.budget("book");
  const report = withOutage(budget, whyLeftBehind({ ...inForce, staleAfterMs }, engine.lastBar, files));
  const [[figure], [fit]] = [engine.figures(), engine.fits()];
  const head = { time: figure?.time, date: figure?.date, method: definition.method, window: definition.window };
  const warnings = doubts(inForce).map(({ path, message }) => namingOptions(`${describePath(path)}: ${message}`));
  // What lies before the window is in no figure.
  const ofPrices = adjusted.notes(endsMs.at(-definition.window - 2));
  const ofCalendars = calendarWarnings(inForce, (endsMs.at(-1) ?? 0) - 1);
  const notes = [...held.notes, ...ofPrices, ...whyNotBlend, ...fit.faults, ...fit.notes, ...warnings, ...ofCalendars];
  if (options.json) return printJson({ ...head, ...report, notes });
  printLine(
    `As of ${head.date ?? "no bar"}: ${head.method} on ${head.window} returns of ${formatDuration(settings.definition.barMs)}, ${formatPercent(report.confidence)}, horizon ${report.horizon}`,
  );
  printBudget(report);
  for (const note of notes) printLine(`Note: ${note}`);
}

/** A command that was written when `fhs` was the default, and that `blend` would refuse, goes on working. */
function methodOf(options: RiskOptions): { method: MethodName; whyNotBlend: string[] } {
  const chosen = chosenModelOptions(options);
  const key = options.method ? undefined : blendObjection(chosen);
  if (key === undefined) return { method: options.method ?? "blend", whyNotBlend: [] };
  return {
    method: "fhs",
    whyNotBlend: [`the method is fhs, as the default, blend, has no ${flagOf(key)} ${chosen[key]}`],
  };
}

function printBudget({
  status,
  reason,
  value,
  var: valueAtRisk,
  es,
  varLow,
  varHigh,
  esLow,
  esHigh,
  contributions,
}: Omit<BudgetReport, "portfolio" | "model" | "provisional" | "children">): void {
  const show = (amount: number | undefined): string => (amount === undefined ? "-" : formatAmount(amount));
  printTable(
    ["Status", "Value", "VaR", "ES"],
    [[reason ? `${status}: ${reason}` : status, show(value), show(valueAtRisk), show(es)]],
  );
  if (varLow !== undefined) {
    const ofShortfall = esLow === undefined ? "" : `, ES ${show(esLow)} to ${show(esHigh)}`;
    printLine(
      `Estimation risk at ${formatPercent(DEFAULT_BANDS.confidence)}: VaR ${show(varLow)} to ${show(varHigh)}${ofShortfall}`,
    );
  }
  if (contributions.length === 0) return;
  printTable(
    ["Symbol", "Units", "VaR", "Share", "ES", "Incremental VaR", "Best hedge", "VaR after it"],
    contributions
      .toSorted((a, b) => b.var - a.var)
      .map((part) => [
        part.symbol,
        show(part.quantity),
        show(part.var),
        part.share.var === undefined ? "-" : `${(100 * part.share.var).toFixed(1)}%`,
        show(part.es),
        show(part.incrementalVar),
        show(part.bestHedge.quantity),
        show(part.bestHedge.var),
      ]),
  );
}
