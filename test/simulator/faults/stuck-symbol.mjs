/** One symbol's ticks keep coming, with fresh times and the same price. */
export const stuckSymbol = {
  keepsEvents: true,
  draw: (random, { symbols }) => ({
    symbol: random.pick(symbols.filter(({ split }) => !split)).name,
    bars: random.between(3, 22),
  }),
  apply(fault, world) {
    const { at, bars, symbol } = fault;
    const { allowances, bounds } = world;
    const ticks = world.ticksOf(symbol, at, bars);
    for (const tick of ticks) tick.body = { ...tick.body, price: ticks[0].body.price };
    // Only the bars in which the monitor sees the price count towards its being stuck.
    const unseen = world.othersDuring(fault).reduce((sum, other) => sum + other.bars + (other.by ?? 0), 0);
    // A refreshed history has the true price, after which the count starts anew.
    const restarts = world.desk.isHistoryRefreshed
      ? world.othersDuring(fault).filter((other) => "contacts" in other)
      : [];
    allowances.missedPrices([symbol], at, at + bars + 1, { bars: (1 + restarts.length) * bounds.stuckAfter + unseen });
    // Until it is known to be stuck its bars are returns of zero, and its next move then counts as that of one bar.
    allowances.higherVar([symbol], at + bars - 1, 30, 2);
    // That move also comes with the history's true price, and the feed's next tick takes it back.
    for (const restart of restarts)
      if (restart.at + restart.bars > at) allowances.higherVar([symbol], restart.at, 30, 2);
    return ticks.length > 1;
  },
};
