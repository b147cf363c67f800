import { FAULTS } from "./faults/faults.mjs";
import { FEATURES } from "./features/features.mjs";

/** A run of many seeds that has none of one of these has proved less than it seems to. */
const REQUIRED = [
  ...["value", "position", "dayPnl", "outcome", "var", "gross", "net", "dayLoss", "what-if"].map(
    (what) => `ok readings: ${what}`,
  ),
  "alerts: of a gap",
  "alerts: of a source that is behind",
  "alerts: of a source that is down",
  "breaches: alerted",
  "breaches: shown as unknown",
  "calm books: beside a fault",
  "calm books: between faults",
  "events: delivered again after a kill",
  "events: delivered to a sink that had failed",
  "events: the same without the kills",
  ...["future", "option, American", "bond", "forward"].map((kind) => `events with: ${kind}, settled`),
  ...["option, implied", "option, on a volatility symbol", "bond over a coupon"].map((kind) => `events with: ${kind}`),
  ...["given", "from the curve"].map((how) => `events with: swap with a fixing ${how}`),
  "faults: fills lost",
  "kills",
  "operator: acknowledgements",
  "operator: snapshots",
  "proxies: named",
  "statuses: not ok without a price",
  "runs: the same when repeated",
  ...Object.keys(FAULTS).map((kind) => `faults: ${kind}`),
  ...Object.keys(FEATURES).map((kind) => `features: ${kind}`),
];

export function totalsOf(results) {
  const totals = {};
  for (const [what, count] of results.flatMap(({ counts }) => Object.entries(counts)))
    totals[what] = (totals[what] ?? 0) + count;
  return totals;
}

export const neverChecked = (totals) => REQUIRED.filter((what) => !totals[what]);

export const describeTotals = (totals) =>
  Object.keys(totals)
    .sort()
    .map((what) => `${totals[what].toLocaleString("en-US").padStart(12)}  ${what}`)
    .join("\n");

export const describeFailure = ({ check, at, message }) => `[${check}] at bar ${at}: ${message}`;
