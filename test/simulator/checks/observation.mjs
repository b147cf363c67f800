/** Adds to what the monitor served, for each book, its figure and the ledger's for the same bar. */
export function interpret(world, served) {
  const at = world.ledger.timeline.at(served.nowMs);
  const books = new Map(world.ledger.books.map(({ name }) => [name, bookOf(world, name, served, at)]));
  return { ...served, at, books };
}

function bookOf({ ledger, expected }, name, { figures, nowMs }, at) {
  const { timeline } = ledger;
  const figure = figures.find(({ portfolio }) => portfolio === name);
  const bar = figure ? timeline.barEndingAt(Date.parse(figure.time)) : -1;
  const truth = expected.served(name, bar, nowMs);
  const markets = [...truth.quantities]
    .filter(([instrument, [low, high]]) => bar < instrument.expiryBar && (low > 0 || high < 0))
    .flatMap(([instrument]) => instrument.symbols.map((symbol) => ledger.prices.get(symbol)));
  const isOpenIn = (other) => markets.some((prices) => prices.tradesAt(timeline.timeOf(other)));
  let age = 0;
  for (let later = bar + 1; later < at; later++) if (isOpenIn(later)) age += Math.min(1, at - later);
  const lastOpen = Math.max(...markets.map((prices) => prices.closingTick(bar).bar), -1);
  return {
    name,
    figure,
    bar,
    /** In bars for which the book's own markets were open. */
    age,
    keepsDeskHours: markets.every(({ symbol }) => !symbol.hours),
    expected: truth,
    whenLastOpen: lastOpen === bar ? truth : expected.served(name, lastOpen, nowMs),
  };
}
