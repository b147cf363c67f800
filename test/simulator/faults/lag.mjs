/** A source sends everything late and in order, and gives no sign of it but the times. In the end it catches up. */
export const lag = {
  draw: (random, { sources }) => ({
    source: random.pick(sources).name,
    bars: random.between(4, 14),
    by: random.pick([random.between(0.3, 1.5), random.between(3, 9)]),
  }),
  apply({ at, bars, by, source }, world) {
    const { allowances, bounds, post, ledger } = world;
    const { timeline } = ledger;
    const wire = world.wire(source);
    const end = at + bars + by;
    const delayed = wire.between(world.stretch(at, bars + by));
    for (const message of delayed) {
      const lateMs = Math.min(message.timeMs + Math.round(by * timeline.barMs), timeline.timeOf(end));
      message.sentMs = Math.max(message.sentMs, lateMs);
      if (message.letter) post.excuse(message.letter, message.sentMs + bounds.idle * timeline.barMs);
    }
    // Bars run on while it seems idle, and what it then brings for them is late.
    if (wire.symbols) allowances.missedPrices(wire.symbols, at, end);
    allowances.disturb(world.booksOn(wire), at, end);
    // The other books wait for it only while it is less than `maxLag` behind.
    if (by < bounds.maxLag + 1) allowances.disturbAll(at, end);
    return delayed.length > 0;
  },
};
