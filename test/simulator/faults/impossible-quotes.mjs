/** An option is quoted below what it would be worth with no volatility at all. */
export const impossibleQuotes = {
  keepsEvents: true,
  isOfKind: true,
  draw(random, { instruments }) {
    const implied = instruments.find(({ option }) => option?.volatility === "implied");
    return implied && { symbol: implied.name, bars: random.between(1, 8) };
  },
  apply(fault, world) {
    const { at, bars, symbol } = fault;
    const { ledger, allowances, bounds } = world;
    const option = ledger.instruments.get(symbol);
    const spots = ledger.prices.get(option.symbols[0]).ticks;
    const ticks = world.ticksOf(symbol, at, bars);
    const floors = ticks.map(({ body }) => option.priced([spots[body.id].price, 0.001], body.time).price);
    // A fall by half would be screened as off the market.
    if (ticks.some(({ body }, i) => floors[i] < 0.7 * body.price)) return false;
    for (const [i, tick] of ticks.entries()) tick.body = { ...tick.body, price: 0.9 * floors[i] };
    allowances.missedPrices([symbol], at, at + bars + 1, { closeBars: bounds.deadAfter });
    world.noteSilence(fault);
    return ticks.length > 0;
  },
};
