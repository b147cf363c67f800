import { Command } from "commander";
import { adjustPrices } from "../../connectors/configured/adjusted-prices.js";
import { type LoadedConfig, loadConfig } from "../../connectors/configured/config-file.js";
import { filedFills } from "../../connectors/configured/filed-fills.js";
import { historyOf, priceSource } from "../../connectors/configured/files.js";
import { fixSettingsForReplay } from "../../connectors/configured/replayed-fix.js";
import { fillsSource } from "../../connectors/files/fills.js";
import { openPriceFiles } from "../../connectors/files/price-files.js";
import type { PriceFile } from "../../connectors/files/prices.js";
import { fileSink } from "../../connectors/files/sink.js";
import { heldSymbols, quotesOf } from "../../src/definition/market-setup.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import { InputError } from "../../src/errors.js";
import type { DeadLetter } from "../../src/pipeline/counters.js";
import { MemoryStore } from "../../src/pipeline/delivery/memory-store.js";
import { refitPool } from "../../src/pipeline/fits/refit-pool.js";
import { AFTER_LAST_BAR } from "../../src/pipeline/input/intake.js";
import { Monitor } from "../../src/pipeline/monitor.js";
import type { Log, Source } from "../../src/pipeline/ports.js";
import type { TradeMessage } from "../../src/portfolio/trade-codec.js";
import { listed } from "../../src/wording.js";
import { addFileOptions, fileFormatOf } from "../input/file-options.js";
import { whyLeftBehind } from "../input/left-behind.js";
import { jsonOption } from "../input/options.js";
import { requireSymbols, symbolsIn, warnOfRejections, warnOfSparsePrices } from "../input/price-files.js";
import { createLog } from "../output/log.js";
import { printJson } from "../output/print.js";
import { showProgress } from "../output/progress.js";
import { recordReport } from "../output/replay-report.js";
import { printSummary, summarise } from "../output/replay-summary.js";
import { refuseToOverwrite, reportOption, reportWriter } from "../output/report.js";

interface ReplayOptions {
  readonly events?: string;
  readonly fills?: string;
  readonly fillsPortfolio?: string;
  readonly deadLetter?: string;
  readonly report?: string;
  readonly json?: boolean;
}

const MAX_NAMED_FILLS = 20;
const LIVE_KEYS = ["sources", "fills", "sinks", "deadLetter", "server", "state"];

export function replayCommand(): Command {
  const command = new Command("replay")
    .description("run the engine over files of prices, and print the backtest")
    .argument("<config>", "YAML file; its sources, sinks, server and state are ignored")
    .argument("<files...>", "ticks, bars or wide prices")
    .option("--events <file>", "write every event as JSON Lines")
    .option("--fills <file>", "fills and position snapshots to apply")
    .option("--fills-portfolio <name>", "the portfolio of fills that name none")
    .option("--dead-letter <file>", "write every rejected tick and fill as JSON Lines")
    .addOption(reportOption())
    .addOption(jsonOption());
  return addFileOptions(command).action(replay);
}

async function replay(configFile: string, paths: string[], options: ReplayOptions): Promise<void> {
  const log = createLog(true);
  const loaded = await loadConfig(configFile, LIVE_KEYS);
  for (const warning of loaded.warnings) log.warn(warning);
  const { rules, config } = loaded;
  const format = { ...config.fileFormat, ...fileFormatOf(options) };
  const opened = await openPriceFiles(paths, format);
  const {
    files,
    definition,
    notes: ofPrices,
  } = adjustPrices(opened, loaded.definition, "replay", options.fills !== undefined);
  const notes = new Set(loaded.positionNotes);
  const tell = (note: string): void => {
    if (!notes.has(note)) log.warn(note);
    notes.add(note);
  };
  for (const note of ofPrices()) tell(note);
  checkCoverage(files, loaded, log);
  warnOfSparsePrices(files, log);
  refuseToOverwrite(
    [options.events, options.deadLetter, options.report],
    [configFile, options.fills, ...paths, ...filesNamedIn(loaded)],
  );

  let onProgress = (_ticks: number): void => undefined;
  const sources = [priceSource("files", files, definition, (ticks) => onProgress(ticks))];
  const fills: Source<TradeMessage[]>[] = [];
  if (options.fills !== undefined) {
    const fix = await fixSettingsForReplay(configFile, loaded, options.fills);
    const portfolios = options.fillsPortfolio === undefined ? undefined : [options.fillsPortfolio];
    const read = await filedFills(options.fills, { config, definition }, format, { fix, portfolios });
    for (const note of read.notes) tell(note);
    fills.push(fillsSource(options.fills, read.messages));
  }
  const sinks = options.events === undefined ? [] : [await fileSink<MonitorEvent>(options.events, "replace")];
  const deadLetter =
    options.deadLetter === undefined ? undefined : await fileSink<DeadLetter>(options.deadLetter, "replace");
  const writeReport = options.report === undefined ? undefined : await reportWriter(options.report);
  const pool = refitPool();
  const monitor = new Monitor({
    definition,
    rules,
    sources,
    fills,
    history: historyOf({ ...loaded, definition }, tell),
    sinks,
    deadLetter,
    store: new MemoryStore(sinks),
    fit: pool.fit,
    log,
    isLive: false,
  });
  const summarised = summarise(monitor);
  const reportOf = writeReport && recordReport(monitor, definition, configFile, paths);
  const progress = showProgress(
    "Replaying",
    files.reduce((total, { ticks }) => total + ticks, 0),
  );
  onProgress = (ticks) => progress.update(ticks);
  const undelivered = await monitor.run(new AbortController().signal).finally(() => {
    progress.stop();
    return pool.close();
  });
  const lost = undelivered + monitor.sinkWorkers.reduce((total, { backlog }) => total + backlog.dropped, 0);
  if (lost > 0) throw new Error(`${lost} records could not be written`);
  warnOfRejections(monitor.counters, log);
  const summary = summarised(whyLeftBehind(definition, monitor.engine?.lastBar, files));
  if (options.fills !== undefined) requireSoundFills(options.fills, summary.refusedFills);
  if (reportOf) await writeReport(reportOf(summary));
  if (options.json) printJson({ ...summary, ...(notes.size > 0 && { notes: [...notes] }) });
  else printSummary(summary);
}

/** Without a refused fill the figures are those of other positions. One after the last bar changes none of them. */
function requireSoundFills(file: string, refused: readonly string[]): void {
  const faults = refused.filter((cause) => !cause.endsWith(AFTER_LAST_BAR));
  if (faults.length === 0) return;
  const lineOf = (cause: string): number => Number(/\d+/.exec(cause));
  const named = faults
    .sort((a, b) => lineOf(a) - lineOf(b))
    .slice(0, MAX_NAMED_FILLS)
    .map((cause) => cause.replace(/^line /, () => `${file}:`));
  const verdict = `Fills refused: ${faults.length}. No figures are given, as the positions would be wrong; correct or remove them`;
  throw new InputError([...named, verdict].join("\n"));
}

function checkCoverage(files: readonly PriceFile[], { definition }: LoadedConfig, log: Log): void {
  const present = new Set(symbolsIn(files));
  const needed = quotesOf(definition, heldSymbols(definition));
  const missing = needed.filter((symbol) => !present.has(symbol));
  if (missing.length === needed.length) requireSymbols(files, needed);
  else if (missing.length > 0) log.warn(`The files have no prices for ${listed(missing)}`);
}

function filesNamedIn({ config, resolve: locate }: LoadedConfig): string[] {
  const books = Object.values(config.portfolios).flatMap(({ positions }) =>
    typeof positions === "string" ? [positions] : [],
  );
  return [...books, ...(config.history ?? []).map(({ path }) => path)].map(locate);
}
