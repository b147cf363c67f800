const without = (items, from, count) => items.toSpliced(from, count);

/** Scenarios that are each a little simpler, the boldest first. */
function* simpler(scenario) {
  const { desk } = scenario;
  for (const key of ["features", "faults", "limits"]) {
    const { length } = scenario[key];
    for (let count = length; count >= 1; count = Math.floor(count / 2))
      for (let from = 0; from < length; from += count)
        yield { ...scenario, [key]: without(scenario[key], from, count) };
  }
  if (desk.model.method !== "riskmetrics") {
    const { window, seasonality } = desk.model;
    yield { ...scenario, desk: { ...desk, model: { method: "riskmetrics", options: "delta", window, seasonality } } };
  }
  for (const [i, book] of desk.books.entries()) {
    const held = Object.entries(book.positions ?? {});
    for (let j = 0; j < held.length && held.length > 1; j++) {
      const books = desk.books.with(i, { ...book, positions: Object.fromEntries(without(held, j, 1)) });
      yield { ...scenario, desk: { ...desk, books } };
    }
  }
  for (const [i, fault] of scenario.faults.entries()) {
    if (fault.again !== undefined)
      yield { ...scenario, faults: scenario.faults.with(i, { ...fault, again: undefined }) };
    if (fault.bars > 2)
      yield { ...scenario, faults: scenario.faults.with(i, { ...fault, bars: Math.floor(fault.bars / 2) }) };
  }
}

/** The simplest scenario to be found that fails the same check. @param failureOf Runs one. */
export async function shrink(scenario, failure, failureOf) {
  for (const candidate of simpler(scenario)) {
    const found = await failureOf(candidate);
    if (found?.check === failure.check) return shrink(candidate, found, failureOf);
  }
  return { scenario, failure };
}
