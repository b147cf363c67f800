import { basename } from "node:path";
import { MAX_CHARTED_SERIES, Recorder, seriesByRank } from "../../connectors/console/recorder.js";
import { barClock, type ReportData, summaryRowOf } from "../../connectors/console/report-data.js";
import { seriesId } from "../../connectors/console/series-id.js";
import type { Definition, ModelDefinition } from "../../src/definition/definition.js";
import type { SeriesKey } from "../../src/engine/events.js";
import { rulesOf } from "../../src/market/hours/session.js";
import { formatDuration } from "../../src/market/time.js";
import type { Monitor } from "../../src/pipeline/monitor.js";
import { formatAmount, formatPercent, listed } from "../../src/wording.js";
import { caveatsOf, incidentsLine, type ReplaySummary } from "./replay-summary.js";

const MAX_SUMMARY_ROWS = 1000;

/** Follows a replay, and gives its report when asked. */
export function recordReport(
  monitor: Monitor,
  definition: Definition,
  configFile: string,
  priceFiles: readonly string[],
): (summary: ReplaySummary) => ReportData {
  const recorder = new Recorder(definition);
  monitor.steps$.subscribe(({ events }) => recorder.take(events));
  return (summary) => {
    const backtests = new Map(summary.backtests.map((backtest) => [seriesId(backtest), backtest]));
    const ranked = [...seriesByRank(definition)].flatMap((key) => backtests.get(seriesId(key)) ?? []);
    const isCharted = (key: SeriesKey): boolean => recorder.recordings.has(seriesId(key));
    const cut = (most: number, what: string): string[] =>
      ranked.length > most
        ? [`Of ${formatAmount(ranked.length)} series, the ${formatAmount(most)} highest in the hierarchy are ${what}.`]
        : [];
    return {
      subject: basename(configFile),
      clock: barClock(rulesOf(definition.session).timezone, definition.barMs),
      summary: ranked.slice(0, MAX_SUMMARY_ROWS).map((backtest) => summaryRowOf(backtest, backtest)),
      series: ranked.flatMap((backtest) => {
        const recording = recorder.recordings.get(seriesId(backtest));
        return recording ? [{ key: recording.key, backtest, ...recording.chronicle.record }] : [];
      }),
      rankings: summary.rankings.filter((ranking) => isCharted({ ...ranking, model: definition.officialModel })),
      settings: settingsOf(definition, summary, priceFiles),
      notes: [
        incidentsLine(summary),
        ...caveatsOf(summary),
        ...cut(MAX_SUMMARY_ROWS, "listed"),
        ...cut(MAX_CHARTED_SERIES, "charted"),
      ],
    };
  };
}

function settingsOf(
  { barMs, currency, session, models, officialModel, confidences, horizons, backtest }: Definition,
  { ticks, bars, rejected }: ReplaySummary,
  priceFiles: readonly string[],
): ReportData["settings"] {
  const rejections = Object.entries(rejected).map(([reason, count]) => `${formatAmount(count)} ${reason}`);
  return [
    [
      "Prices",
      `${formatAmount(ticks)} in ${formatAmount(bars)} bars, from ${listed(priceFiles.map((file) => basename(file)))}`,
    ],
    ["Rejected prices", rejections.join(", ") || "None"],
    ["Bar", formatDuration(barMs)],
    ["Time zone", rulesOf(session).timezone],
    ["Currency", currency],
    ["Confidence", confidences.map(formatPercent).join(", ")],
    ["Horizons", horizons.map(({ label }) => label).join(", ")],
    ...models.map(
      (model) =>
        [`${model.name === officialModel ? "Official model" : "Challenger"} ${model.name}`, describe(model)] as const,
    ),
    ["Rolling window", `${formatAmount(backtest.window)} outcomes`],
  ];
}

function describe({ method, window, refitEvery, refitDelay, seasonality, methodSettings }: ModelDefinition): string {
  return Object.entries({ method, window, refitEvery, refitDelay, seasonality, ...methodSettings })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${JSON.stringify(value).replaceAll('"', "")}`)
    .join(", ");
}
