import { deadSymbol } from "./dead-symbol.mjs";

/** A tenor that the curve can do without stops for a while. The books stay `ok`, on a curve that leaves it out. */
export const missingTenor = {
  keepsEvents: true,
  isOfKind: true,
  draw: (random, { curves }) =>
    curves.USD && { symbol: random.pick(curves.USD.tenors.slice(0, 2)).symbol, bars: random.between(3, 14) },
  apply(fault, world) {
    const { at, bars, symbol } = fault;
    if ([...world.ledger.instruments.values()].some((held) => held.needs(symbol)))
      return deadSymbol.apply(fault, world);
    world.wireOf(symbol).drop(world.ticksOf(symbol, at, bars));
    world.allowances.oldPrices([symbol], at, at + bars + 1);
    return true;
  },
};
