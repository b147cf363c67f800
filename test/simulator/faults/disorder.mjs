import { Random } from "../random.mjs";

/** Half of a source's ticks are each held up for a while, so that others overtake them. */
export const disorder = {
  draw: (random, { sources }) => ({
    source: random.pick(sources.filter(({ kind }) => kind === "ticks")).name,
    bars: random.between(2, 12),
    by: random.pick([0.28, 0.6]),
  }),
  apply({ at, bars, by, source }, world) {
    const { allowances, bounds, ledger } = world;
    const wire = world.wire(source);
    const random = new Random(world.seed, `disorder ${at}`);
    const ticks = wire.between(world.stretch(at, bars)).filter(() => random.chance(0.5));
    for (const tick of ticks) tick.sentMs += Math.round(by * ledger.timeline.barMs * random.uniform());
    // Within `lateness`, the order must make no difference.
    if (by >= bounds.lateness) allowances.missedPrices(wire.symbols, at, at + bars);
    return ticks.length > 0;
  },
};
