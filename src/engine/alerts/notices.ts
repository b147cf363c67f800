import { factorsWhere } from "../../figures/evidence.js";
import { lastFitOf } from "../../figures/model-runner.js";
import { judge } from "../../figures/status.js";
import type { Notice } from "../../limits/alert.js";
import { coverageWarnings } from "../../market/hours/coverage.js";
import { SUSPECT_LOG_MOVE } from "../../market/jumps.js";
import { DAY_MS, formatDate } from "../../market/time.js";
import type { Book } from "../../portfolio/book.js";
import { formatAmount, formatPercent, listed } from "../../wording.js";
import type { OutcomeEvent } from "../events.js";
import type { EngineParts } from "../parts.js";

// The conditions that a bar can bring about, each under a key that lasts for as long as the condition does.

/** A move that is in doubt has an alert of its own, which lasts. */
export function suspectMoves({ market }: EngineParts): Map<string, Notice> {
  const notices = new Map<string, Notice>();
  for (const { symbol, move = 0, maySplit } of market.riskFactors) {
    if (!maySplit || Math.abs(move) < SUSPECT_LOG_MOVE) continue;
    if (market.state.jumps?.some((jump) => jump.symbol === symbol && jump.laterMoves === 0)) continue;
    const message = `${symbol} moved by ${formatPercent(Math.expm1(move))} in one bar on ${formatDate((market.state.span?.day ?? 0) * DAY_MS)}, which counts as real. If it split, declare that under instruments`;
    notices.set(symbol, { kind: "data", severity: "warning", message });
  }
  return notices;
}

export function uncoveredCalendars({ market }: EngineParts): Map<string, Notice> {
  const { grid, state } = market;
  const messages = state.span ? coverageWarnings(grid.calendars, state.span.day) : [];
  return new Map([...messages].map(([key, message]) => [key, { kind: "data", severity: "warning", message }]));
}

/** Of the derived factors that a book needs. Each lasts until a quote is taken. */
export function refusedQuotes({ market, books }: EngineParts): Map<string, Notice> {
  const notices = new Map<string, Notice>();
  const refused = new Set(market.refusingFactors);
  if (refused.size === 0) return notices;
  for (const { own } of books.all)
    for (const { symbol, names, state } of factorsWhere(own, (riskFactor) => refused.has(riskFactor))) {
      const message = `A quote was refused for ${names.quote}: ${state.refusal}`;
      notices.set(symbol, { kind: "data", severity: "warning", message });
    }
  return notices;
}

export function failedFits({ models }: EngineParts): Map<string, Notice> {
  const notices = new Map<string, Notice>();
  for (const { definition, inUse } of models.runners) {
    const [{ name }, { faults }] = [definition, lastFitOf(inUse)];
    if (faults.length > 0)
      notices.set(name, {
        kind: "model",
        severity: "warning",
        model: name,
        message: `Model ${name}: ${listed(faults)}`,
      });
  }
  return notices;
}

export function doubtfulBooks({ ownBooks, models, definition }: EngineParts): Map<string, Notice> {
  const noticeOf = ({ name, holdings }: Book): [string, Notice][] => {
    // Too few scenarios for a confidence is no fault of the data, and its alert would never clear to let another fire.
    const { status, reason } = judge(
      models.figure(models.official, holdings, definition.horizons[0], { name }).evidence,
    );
    if (status !== "stale" && status !== "incomplete") return [];
    return [[name, { kind: "data", severity: "warning", portfolio: name, message: `${name} is ${status}: ${reason}` }]];
  };
  return new Map(ownBooks.flatMap(noticeOf));
}

/**
 * Of the official model, at the first confidence and horizon. A violation stands until the book's next outcome, or
 * until it is flat and so will have none.
 */
export function violations(
  { definition, books }: EngineParts,
  outcomes: readonly OutcomeEvent[],
  open: ReadonlyMap<string, Notice>,
): Map<string, Notice> {
  const { officialModel, confidences, horizons } = definition;
  const holdsAny = (name: string): boolean =>
    books.has(name) && books.named(name).holdings.some(({ contract }) => !contract.isExpired);
  const notices = new Map([...open].filter(([name]) => holdsAny(name)));
  for (const { portfolio, model, confidence, horizon, violation, pnl, var: forecast } of outcomes) {
    if (model !== officialModel || confidence !== confidences[0] || horizon !== horizons[0].label) continue;
    if (!violation) {
      notices.delete(portfolio);
      continue;
    }
    const message = `${portfolio} lost ${formatAmount(-pnl)}, violating its ${formatPercent(confidence)} VaR of ${formatAmount(forecast)}`;
    notices.set(portfolio, {
      kind: "violation",
      severity: "warning",
      portfolio,
      model,
      message,
      value: -pnl,
      threshold: forecast,
    });
  }
  return notices;
}
