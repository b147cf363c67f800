function takeDown(wire, at, bars, world) {
  const { allowances, bounds, post, ledger } = world;
  const stretch = world.stretch(at, bars);
  const noticedMs = stretch.fromMs + bounds.outage(wire) * ledger.timeline.barMs;
  wire.outages.push(stretch);
  for (const { letter } of wire.messages) if (letter && letter.dueMs >= stretch.fromMs) post.excuse(letter, noticedMs);
  // Even a topic's ticks may be missed, as bars go on without it if another source is up.
  // So may those that a backlog had kept unread.
  const backlogs = world
    .othersDuring({ at, bars: 0 })
    .filter(({ kind, source }) => kind === "backlog" && source === wire.name);
  if (wire.symbols)
    allowances.missedPrices(wire.symbols, Math.min(at, ...backlogs.map((other) => other.at)) - 1, at + bars + 1);
  allowances.disturb(world.booksOn(wire), at, at + bars + 1);
  // The other books wait until it is known to be down, and again for its backlog.
  allowances.disturbAll(at, at + bounds.outage(wire) - 2);
  if (!wire.isLossy) allowances.disturbAll(at + bars, at + bars);
}

/** One source is down. A topic keeps what is sent meanwhile, and a socket loses it. */
export const outage = {
  weight: 4,
  draw: (random, { sources }) => ({
    source: random.pick(sources).name,
    bars: random.pick([random.between(0.05, 1), random.between(2, 20)]),
  }),
  apply({ at, bars, source }, world) {
    const wire = world.wire(source);
    takeDown(wire, at, bars, world);
    const isLost = ({ letter }) => wire.isLossy && letter?.entry;
    world.verdict.count("faults: fills lost", wire.between(world.stretch(at, bars)).filter(isLost).length);
    return true;
  },
};

/** All sources are down. */
export const blackout = {
  draw: (random) => ({ bars: random.between(0.5, 12) }),
  apply({ at, bars }, world) {
    for (const wire of world.wires) takeDown(wire, at, bars, world);
    return true;
  },
};
