/** One symbol's ticks stop, and its source goes on. */
export const deadSymbol = {
  keepsEvents: true,
  draw: (random, { symbols }) => ({ symbol: random.pick(symbols).name, bars: random.between(0.5, 14) }),
  apply(fault, world) {
    const { at, bars, symbol } = fault;
    const { allowances, bounds } = world;
    const ticks = world.ticksOf(symbol, at, bars);
    world.wireOf(symbol).drop(ticks);
    // A future that has yet to be listed takes the price of its fill.
    if (ticks.length > 0) world.noteSilence(fault);
    // The last trade of a thin symbol is its close, and only a longer silence shows that it is dead.
    allowances.missedPrices([symbol], at, at + bars + 1, { closeBars: bounds.deadAfter });
    return ticks.length > 0;
  },
};
