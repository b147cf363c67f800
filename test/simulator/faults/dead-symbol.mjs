/** One symbol's ticks stop, and its source goes on. */
export const deadSymbol = {
  keepsEvents: true,
  draw: (random, { symbols }) => ({ symbol: random.pick(symbols).name, bars: random.between(0.5, 14) }),
  apply({ at, bars, symbol }, world) {
    const { allowances, bounds } = world;
    const wire = world.wireOf(symbol);
    const ticks = wire.between(world.stretch(at, bars)).filter((message) => message.symbol === symbol);
    wire.drop(ticks);
    // The last trade of a thin symbol is its close, and only a longer silence shows that it is dead.
    allowances.missedPrices([symbol], at, at + bars + 1, { closeBars: bounds.deadAfter });
    return ticks.length > 0;
  },
};
