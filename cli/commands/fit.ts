import { Command } from "commander";
import type { Observable } from "rxjs";
import { adjustPrices } from "../../connectors/configured/adjusted-prices.js";
import { openPriceFiles } from "../../connectors/files/price-files.js";
import { confidence } from "../../src/config/schema.js";
import { InputError } from "../../src/errors.js";
import type { Bar } from "../../src/market/bars/bar.js";
import type { CalendarName } from "../../src/market/hours/named-calendars.js";
import { formatDuration } from "../../src/market/time.js";
import { reportFit } from "../../src/models/dynamics/report.js";
import { FitError } from "../../src/models/fit-error.js";
import type { JointFitReport, NamedValues, SeriesFitReport } from "../../src/models/joint/fit-report.js";
import { observedValues, type Sample } from "../../src/models/sample.js";
import { MIN_RETURNS } from "../../src/models/volatility/fit-garch.js";
import { Counters } from "../../src/pipeline/counters.js";
import { released } from "../../src/pipeline/flow.js";
import { type VarParameter, varParameter } from "../../src/risk/bands/var-parameter.js";
import { dynamicsChoices } from "../../src/risk/filtered/dynamics-choices.js";
import { formatPercent } from "../../src/wording.js";
import { addFileOptions, fileFormatOf } from "../input/file-options.js";
import {
  barOption,
  chosenModelOptions,
  jsonOption,
  modelOptions,
  parsedBy,
  sessionOption,
  settingsOfOptions,
} from "../input/options.js";
import { barsIn, inferBarMs, requireSymbols, symbolsIn, warnOfRejections } from "../input/price-files.js";
import { createLog } from "../output/log.js";
import { printJson, printLine, printTable } from "../output/print.js";

interface FitOptions {
  readonly symbols?: string;
  readonly confidence: number;
  readonly bar?: number;
  readonly session: CalendarName;
  readonly json?: boolean;
}

export function fitCommand(): Command {
  const command = new Command("fit")
    .description("fit a mean and volatility to log returns, and for several symbols a DCC or BEKK")
    .argument("<files...>", "ticks, bars or wide prices")
    .option("--symbols <A,B,...>", "which to fit (default: all)")
    .option("--confidence <level>", "of the VaR parameter", parsedBy(confidence), 0.99);
  for (const option of [
    ...modelOptions(Object.keys(dynamicsChoices.shape)),
    barOption(),
    sessionOption(),
    jsonOption(),
  ])
    command.addOption(option);
  return addFileOptions(command).action(fit);
}

async function fit(paths: string[], options: FitOptions): Promise<void> {
  const log = createLog(true);
  const files = await openPriceFiles(paths, fileFormatOf(options));
  const symbols = options.symbols?.split(",").map((symbol) => symbol.trim()) ?? symbolsIn(files);
  if (new Set(symbols).size < symbols.length) throw new InputError("--symbols: names a symbol twice");
  requireSymbols(files, symbols);
  const given = chosenModelOptions(options);
  const positions = Object.fromEntries(symbols.map((symbol) => [symbol, 1]));
  const settings = settingsOfOptions({
    bar: formatDuration(options.bar ?? inferBarMs(files)),
    session: options.session,
    models: { main: given },
    portfolios: { all: { positions } },
  });
  const choices = dynamicsChoices.parse(given);
  const counters = new Counters(undefined, log);
  const adjusted = adjustPrices(files, settings.definition, "past");
  const sample = await logReturns(barsIn(adjusted.files, settings, counters).pipe(released()), symbols);
  warnOfRejections(counters, log);
  try {
    const empty = sample.find(({ observed }) => !observed.includes(1));
    if (empty) throw new FitError("too few returns", `${empty.symbol} has none`);
    const flat = sample.find((series) => !observedValues(series).some(Boolean));
    if (flat) throw new FitError("no variance", `the price of ${flat.symbol} never moves`);
    const fitted = reportFit(sample, choices);
    const report = { ...fitted, notes: [...adjusted.notes(), ...fitted.notes, ...overlapNotes(sample)] };
    const rescaled = varParameter(sample, choices, options.confidence);
    if (options.json)
      return printJson({ symbols, ...report, standardErrors: report.standardErrors ?? {}, varParameter: rescaled });
    printReport(symbols, report);
    printVarParameter(symbols, rescaled);
  } catch (error) {
    throw error instanceof FitError ? new InputError(error.message, { file: paths[0] }) : error;
  }
}

/** From each price to the symbol's next, as they are: with no scaling for gaps or for the time of day. */
async function logReturns(bars$: Observable<Bar>, symbols: readonly string[]): Promise<Sample> {
  const last = new Map<string, number>();
  const rows: (number | undefined)[][] = [];
  await bars$.forEach((bar) => {
    const prices = new Map(bar.symbols.map((symbol, i) => [symbol, bar.prices[i]]));
    const row = symbols.map((symbol) => {
      const [before, now] = [last.get(symbol), prices.get(symbol)];
      if (now !== undefined) last.set(symbol, now);
      return before === undefined || now === undefined ? undefined : Math.log(now / before);
    });
    if (row.some((value) => value !== undefined)) rows.push(row);
  });
  return symbols.map((symbol, i) => ({
    symbol,
    values: Float64Array.from(rows, (row) => row[i] ?? 0),
    observed: Uint8Array.from(rows, (row) => Number(row[i] !== undefined)),
  }));
}

/** Gaps are filled with draws, so a correlation comes out even for symbols that never traded together. */
function overlapNotes(sample: Sample): string[] {
  const starts = sample.map(({ observed }) => observed.indexOf(1));
  const ends = sample.map(({ observed }) => observed.lastIndexOf(1));
  const [early, late] = [ends.indexOf(Math.min(...ends)), starts.indexOf(Math.max(...starts))];
  if (early === late || ends[early] - starts[late] + 1 >= MIN_RETURNS) return [];
  return [
    `${sample[early].symbol} and ${sample[late].symbol} have fewer than ${MIN_RETURNS} bars in common, so their covariance rests on drawn returns`,
  ];
}

function printVarParameter(
  symbols: readonly string[],
  { confidence, quantile, margins, bekk, warnings }: VarParameter,
): void {
  printLine(`VaR parameter at ${formatPercent(confidence)}, from a residual quantile of ${quantile.toPrecision(6)}`);
  const names = [...new Set(symbols.flatMap((symbol) => Object.keys(margins[symbol] ?? {})))];
  if (bekk)
    printTable(
      ["Parameter", "Value"],
      Object.entries(bekk).map(([name, value]) => [name, show(value)]),
    );
  else
    printTable(
      ["Symbol", ...names],
      symbols.map((symbol) => [symbol, ...names.map((name) => show(margins[symbol][name]))]),
    );
  for (const warning of warnings) printLine(`Note: ${warning}`);
}

function show(value: number | undefined): string {
  return value?.toPrecision(6) ?? "-";
}

function printReport(symbols: readonly string[], report: SeriesFitReport | JointFitReport): void {
  const rowsOf = (label: string, values: NamedValues = {}, errors: NamedValues = {}): string[][] =>
    Object.entries(values).flatMap(([name, value]) =>
      value === undefined ? [] : [[label, name, show(value), show(errors[name])]],
    );
  const head = ["Symbol", "Parameter", "Estimate", "Robust error"];
  if ("nextVariance" in report) {
    printTable(head, rowsOf(symbols[0], report.parameters, report.standardErrors));
    printLine(`Next variance ${show(report.nextVariance)}`);
  } else {
    const [{ margins, bekk, ...joint }, { margins: marginErrors, bekk: bekkErrors, ...jointErrors }] = [
      report.parameters,
      report.standardErrors,
    ];
    printTable(head, [
      ...symbols.flatMap((symbol) => rowsOf(symbol, margins[symbol], marginErrors[symbol])),
      ...rowsOf("(joint)", { ...bekk, ...joint }, { ...bekkErrors, ...jointErrors }),
    ]);
    printTable(
      ["Next covariance", ...symbols],
      report.nextCovariance.map((row, i) => [symbols[i], ...row.map(show)]),
    );
  }
  printLine(`Log-likelihood ${report.logLikelihood.toFixed(3)} on ${report.observations} returns`);
  for (const note of report.notes) printLine(`Note: ${note}`);
}
