import { Command, Option } from "commander";
import { readForecasts } from "../../connectors/files/forecasts.js";
import type { Assessment } from "../../src/backtest/assessment.js";
import type { Finding } from "../../src/backtest/finding.js";
import type { BacktestReport } from "../../src/backtest/running-backtest.js";
import { DEFAULT_BACKTEST } from "../../src/backtest/settings.js";
import { TEST_NAMES, TEST_TITLES } from "../../src/backtest/test-names.js";
import { backtestSeries } from "../../src/backtest/whole-series.js";
import { backtestKeys } from "../../src/config/backtest.js";
import { confidence } from "../../src/config/schema.js";
import { formatAmount, formatPercent, listed } from "../../src/wording.js";
import { addFileOptions, fileFormatOf } from "../input/file-options.js";
import { jsonOption, parsedBy } from "../input/options.js";
import { forecastsReport } from "../output/backtest-report.js";
import { printJson, printLine, printTable } from "../output/print.js";
import { refuseToOverwrite, reportOption, reportWriter } from "../output/report.js";

interface Options {
  readonly confidence: number;
  readonly window: number;
  readonly threshold?: number;
  readonly report?: string;
  readonly json?: boolean;
}

export function backtestCommand(): Command {
  const command = new Command("backtest")
    .description("score VaR and ES forecasts from any system")
    .argument("<file>", "a table of time,pnl,var and optionally es, pit and volatility; loss may stand for pnl")
    .addOption(
      new Option("--confidence <level>", "of the forecasts, such as 0.99")
        .argParser(parsedBy(confidence))
        .makeOptionMandatory(),
    )
    .addOption(
      new Option("--window <rows>", "of the rolling tests")
        .argParser(parsedBy(backtestKeys.window))
        .default(DEFAULT_BACKTEST.window),
    )
    .addOption(
      new Option("--threshold <number>", "of the alarm (default: for one false alarm a year)").argParser(
        parsedBy(backtestKeys.threshold),
      ),
    )
    .addOption(reportOption())
    .addOption(jsonOption());
  return addFileOptions(command).action(async (file: string, options: Options) => {
    refuseToOverwrite([options.report], [file]);
    const format = fileFormatOf(options);
    const { observations, skippedLines, notes } = await readForecasts(file, format, options.confidence);
    const writeReport = options.report === undefined ? undefined : await reportWriter(options.report);
    const { window, threshold } = options;
    const report = backtestSeries(observations, options.confidence, { window, threshold });
    const skipped = `Skipped for want of a pnl or var: line ${listed(skippedLines.map(String))}`;
    const remarks = skippedLines.length > 0 ? [skipped, ...notes] : notes;
    await writeReport?.(
      forecastsReport({ ...options, file, observations, backtest: report, timezone: format.timezone, notes: remarks }),
    );
    if (options.json) return printJson({ confidence: options.confidence, ...report, skippedLines, notes });
    printReport(report);
    for (const remark of remarks) printLine(remark);
  });
}

function countsOf({ observations, violations, expectedViolations, trafficLight }: Assessment): string {
  return `${formatAmount(observations)} forecasts, ${formatAmount(violations)} violated (${formatPercent(violations / observations)}) against ${expectedViolations.toFixed(1)} expected. ${trafficLight.verdict}`;
}

function rowOf(title: string, { statistic, pValue, verdict }: Finding): string[] {
  return [title, statistic?.toFixed(3) ?? "-", pValue?.toFixed(4) ?? "-", verdict];
}

function printAmounts(title: string, amounts: object): void {
  const known = Object.entries(amounts).filter(([, amount]) => typeof amount === "number");
  if (known.length > 0)
    printLine(`${title}: ${known.map(([name, amount]) => `${name} ${formatAmount(amount)}`).join(", ")}`);
}

function printReport(report: BacktestReport): void {
  const { tests, rolling, sequential } = report;
  printLine(countsOf(report));
  if (rolling.observations < report.observations) printLine(`The last ${countsOf(rolling)}`);
  printTable(
    ["Test", "Statistic", "p-value", "Verdict"],
    [
      ...TEST_NAMES.map((name) => rowOf(TEST_TITLES[name], tests[name])),
      rowOf("Sequential, VaR", sequential.var.evidence),
      rowOf("Sequential, ES", sequential.es.evidence),
      rowOf("Sequential, caution", sequential.caution.evidence),
    ],
  );
  printAmounts("Scores", report.scores);
  printAmounts("ES errors", report.esErrors);
  printLine(
    `Alarms at a threshold of ${formatAmount(sequential.threshold)}: ${sequential.var.alarms} for VaR, ${sequential.es.alarms} for ES, ${sequential.caution.alarms} for too much caution`,
  );
}
