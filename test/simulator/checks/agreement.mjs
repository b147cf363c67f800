// Whatever is called `ok` agrees with the ledger.
import { isProxied } from "./proxies.mjs";
import { described, either, exactly, holds, isExact, times, ZERO } from "./range.mjs";
import { checkStaleness } from "./staleness.mjs";

function compare({ verdict }, what, where, value, range) {
  if (range === undefined) return;
  verdict.count(`ok readings: ${what}${what === "var" || isExact(range) ? "" : ", within a delay"}`);
  if (!holds(range, value))
    verdict.fail(what, `${where} is ok with ${what} ${value}; the ledger has ${described(range)}`);
}

function compareFigure(world, where, figure, expected) {
  compare(world, "value", where, figure.value, expected.value);
  if (figure.dayPnl !== undefined) compare(world, "dayPnl", where, figure.dayPnl, expected.dayPnl);
  compare(world, "var", where, figure.var, expected.var);
}

function checkAge({ bounds, verdict }, where, { age }) {
  if (age > bounds.figureAge) verdict.fail("age", `${where} is ok, and ${age.toFixed(2)} bars old`);
}

export function checkFigures(world, { books }) {
  for (const book of books.values()) {
    if (book.figure?.status !== "ok") continue;
    const where = `${book.name}, as of bar ${book.bar},`;
    checkAge(world, where, book);
    compareFigure(world, where, book.figure, book.expected);
  }
}

export function checkPositions(world, { books, portfolios }) {
  const { ledger } = world;
  for (const { name, positions } of portfolios) {
    const { figure, bar, expected } = books.get(name);
    if (figure?.status !== "ok") continue;
    for (const instrument of ledger.instruments.values()) {
      if (bar >= instrument.expiryBar) continue;
      const held = positions.find(({ symbol }) => symbol === instrument.name)?.quantity ?? 0;
      const shares = exactly(ledger.sharesOf(instrument, ledger.timeline.timeOf(bar)));
      const truth = times(expected.quantities.get(instrument) ?? ZERO, shares);
      if (held !== 0 || !holds(truth, 0)) compare(world, "position", `${name}'s ${instrument.name}`, held, truth);
    }
  }
}

export function checkLimits(world, { books, limits }) {
  for (const { id, portfolio, measure, status, value, max } of limits) {
    if (status !== "ok") continue;
    const book = books.get(portfolio);
    const where = `limit ${id}, as of bar ${book.bar},`;
    checkAge(world, where, book);
    // While a book's own market is shut, its loss may still be that of the day on which it last traded.
    const truth =
      measure === "dayLoss" ? either([book.expected.dayLoss, book.whenLastOpen.dayLoss]) : book.expected[measure];
    compare(world, measure, where, value, truth);
    compare(world, "max", where, max, exactly(world.host.limitsInForce.find((limit) => limit.id === id).max));
  }
}

/** A trade is said to fit only on figures that are right. */
export function checkWhatIf(world, { books, whatIf, lastBar, nowMs }) {
  if (!whatIf?.fits) return;
  for (const { id, portfolio, measure, before } of whatIf.limits) {
    const book = books.get(portfolio);
    world.verdict.count("ok readings: what-if");
    checkAge(world, `a what-if on limit ${id}`, book);
    // It is worked out afresh, so also for a book whose market has been shut since its last figure.
    const expected = world.expected.served(portfolio, world.ledger.timeline.barEndingAt(lastBar.endMs), nowMs);
    compare(world, measure, `a what-if on limit ${id}`, before, expected[measure]);
  }
}

/** A bar's own events may come late, but not wrong. */
export function checkEvent(world, event) {
  if (event.provisional || event.model !== "main") return;
  const { ledger, expected } = world;
  const barOf = (time) => ledger.timeline.barEndingAt(Date.parse(time));
  const bar = barOf(event.time);
  const where = `the ${event.type} event of ${event.portfolio} for bar ${bar}`;
  if (event.type === "outcome" && event.status === "ok")
    compare(world, "outcome", where, event.pnl, expected.outcome(event.portfolio, barOf(event.forecastTime), bar));
  if (event.type !== "risk") return;
  const truth = expected.published(event.portfolio, bar);
  checkStaleness(world, where, event, bar, truth);
  if (event.status !== "ok" && !isProxied(event)) return;
  // A proxy changes nothing but the risk.
  compareFigure(world, where, event, isProxied(event) ? { ...truth, var: undefined } : truth);
  for (const [{ label, expiryBar }] of truth.quantities)
    world.verdict.count(`events with: ${label}${bar < expiryBar ? "" : ", settled"}`);
}
