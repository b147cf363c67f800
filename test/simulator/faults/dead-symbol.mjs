/** One symbol's ticks stop, and its source goes on. */
export const deadSymbol = {
  keepsEvents: true,
  draw: (random, { symbols }) => ({ symbol: random.pick(symbols).name, bars: random.between(0.5, 14) }),
  apply({ at, bars, symbol }, world) {
    const { allowances } = world;
    const wire = world.wireOf(symbol);
    const ticks = wire.between(world.stretch(at, bars)).filter((message) => message.symbol === symbol);
    wire.drop(ticks);
    allowances.oldPrices([symbol], at, at + bars + 1, { isMarkets: true });
    allowances.disturbSymbols([symbol], at, at + bars);
    return ticks.length > 0;
  },
};
