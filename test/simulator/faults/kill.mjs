/** A process that makes too few contacts is killed after this many bars, while it waits. */
const PATIENCE = 1;
/** In so many bars every symbol trades, whatever its hours. */
const SURE_GAP = 8;

function drawKill(random, bars) {
  return { bars, contacts: random.integer(0, 30), again: random.chance(0.2) ? random.integer(0, 25) : undefined };
}

function apply(fault, world, onDisk) {
  const { at, bars, contacts, again } = fault;
  const { allowances, desk, ledger } = world;
  const end = at + bars;
  const [byMs, untilMs] = [Math.min(end, at + PATIENCE), end].map((time) => ledger.timeline.timeOf(time));
  world.agenda.push({ at, act: () => world.host.kill({ contacts, byMs, untilMs, again, onDisk }) });
  world.restarts.push(end);
  allowances.disturbAll(at, end + 1 + bars / 30);
  // While another fault holds the bars, all since the last checkpoint are open.
  const openBars = 2 + (world.othersDuring(fault).length > 0 ? desk.checkpointBars : 0);
  const isQuoted = (symbol) => [at, at + SURE_GAP].every((bar) => ledger.prices.get(symbol).isQuotedIn(bar));
  for (const { name, symbols } of world.wires.filter((wire) => wire.isLossy && wire.symbols)) {
    // The ticks of the open bars die with the process. A refreshed history has the bars that have ended.
    if (!desk.isHistoryRefreshed) allowances.missedPrices(symbols, at - openBars, end + 1);
    else allowances.missedPrices(symbols, end, end + 1);
    if (!desk.isHistoryRefreshed && bars >= SURE_GAP && symbols.some(isQuoted)) world.gaps.push(name);
  }
  return true;
}

/** kill -9 at any statement of a transaction or either side of a sink's write, and a restart soon after. */
export const kill = {
  keepsEvents: true,
  isKill: true,
  weight: 2,
  apply,
  draw: (random) => drawKill(random, random.between(0.2, 3)),
};

/** The same, for so long that the models have missed much, and often a day's close. */
export const downtime = { ...kill, weight: 1, draw: (random) => drawKill(random, random.between(10, 36)) };
