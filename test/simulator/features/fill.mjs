/** A trade in something that the book already deals in, of about a fifth of its position. */
export function drawTrade(random, books, scale = 0.3) {
  const { name, positions } = random.pick(books.filter((book) => book.positions));
  const [instrument, held] = random.pick(Object.entries(positions));
  const quantity = Math.ceil(Math.abs(held) * scale * random.between(0.1, 1)) * random.pick([1, -1]);
  return { book: name, instrument, quantity };
}

/**
 * Enters a fill near the last close, unless its instrument has expired.
 * @param slippage As a share of the price. Without it the fill has no price.
 */
export function enterFill(ledger, { at, book, instrument, quantity, slippage }) {
  const traded = ledger.instruments.get(instrument);
  if (at >= traded.expiryBar - 1) return undefined;
  const timeMs = ledger.timeline.timeOf(at);
  const levels = ledger.closesOf(traded, Math.floor(at) - 1);
  const price =
    slippage === undefined
      ? undefined
      : traded.priced(levels, timeMs).price * (1 + slippage) + (traded.kind.tick ?? 0.01);
  return ledger.enter({ book, instrument, quantity, price, timeMs });
}

export const fill = {
  most: 12,
  draw: (random, desk) => ({
    ...drawTrade(random, desk.books),
    slippage: random.chance(0.85) ? random.between(-0.004, 0.004) : undefined,
  }),
  apply(feature, { ledger, post }) {
    const entry = enterFill(ledger, feature);
    if (entry) post.sendFill(entry);
  },
};
