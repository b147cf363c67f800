import { drawTrade, enterFill } from "./fill.mjs";

/** A fill that is far too large, and is corrected by its opposite at the same price. */
export const reversal = {
  most: 2,
  draw: (random, desk) => ({ ...drawTrade(random, desk.books, 3), slippage: 0.001, bars: random.between(0.1, 8) }),
  apply(feature, { ledger, post }) {
    const { at, bars, book, instrument, quantity } = feature;
    const entry = enterFill(ledger, feature);
    if (!entry) return;
    post.sendFill(entry);
    if (at + bars >= entry.instrument.expiryBar - 1) return;
    const timeMs = ledger.timeline.timeOf(at + bars);
    post.sendFill(ledger.enter({ book, instrument, quantity: -quantity, price: entry.price, timeMs }));
  },
};
