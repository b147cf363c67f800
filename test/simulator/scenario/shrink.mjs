// Each way to simplify gives scenarios that are a little simpler than the one it is given, the boldest first.

const dropping = (key) =>
  function* (scenario) {
    const items = scenario[key];
    for (let count = items.length; count >= 1; count = Math.floor(count / 2))
      for (let end = items.length; end > 0; end -= count)
        yield { ...scenario, [key]: items.slice(0, Math.max(0, end - count)).concat(items.slice(end)) };
  };

function* plainerModel(scenario) {
  const { method, window, seasonality } = scenario.desk.model;
  const model = { method: "riskmetrics", options: "delta", window, seasonality };
  if (method !== model.method) yield { ...scenario, desk: { ...scenario.desk, model } };
}

function* fewerPositions(scenario) {
  const { desk, features, faults } = scenario;
  for (const [i, book] of desk.books.entries()) {
    const isTraded = (name) =>
      [...features, ...faults].some((one) => one.book === book.name && one.instrument === name);
    const held = Object.entries(book.positions ?? {});
    // The first is never an option, and a book of options alone is too far from linear for the ledger's VaR.
    for (const [j, [name]] of held.entries()) {
      if (j === 0 || isTraded(name)) continue;
      const books = desk.books.with(i, { ...book, positions: Object.fromEntries(held.toSpliced(j, 1)) });
      yield { ...scenario, desk: { ...desk, books } };
    }
  }
}

function* milderFaults(scenario) {
  for (const [i, fault] of scenario.faults.entries()) {
    const changed = (change) => ({ ...scenario, faults: scenario.faults.with(i, { ...fault, ...change }) });
    if (fault.again !== undefined) yield changed({ again: undefined });
    if (fault.bars > 2) yield changed({ bars: Math.floor(fault.bars / 2) });
  }
}

const WAYS = [plainerModel, dropping("limits"), dropping("features"), dropping("faults"), fewerPositions, milderFaults];

/**
 * The simplest scenario to be found that fails the same check.
 * @param failureOf Runs a scenario, but not far beyond a time.
 */
export async function shrink(found, failureOf) {
  let best = found;
  const improve = async (way) => {
    for (const scenario of way(best.scenario)) {
      const failure = await failureOf(scenario, best.failure.at);
      if (failure?.check === best.failure.check) return { scenario, failure };
    }
    return undefined;
  };
  for (const way of WAYS) for (let better = await improve(way); better; better = await improve(way)) best = better;
  return best;
}
