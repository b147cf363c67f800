import { enterFill } from "../features/fill.mjs";

/** Small fills without a `time`, more often than `idleTimeout`. They disturb nothing. */
export const untimedFills = {
  draw(random, { books: [book], symbols }) {
    // Such a fill is in the shares of whichever bar takes it, which across a split its sender cannot know.
    const isPlain = (name) => symbols.some((symbol) => symbol.name === name && !symbol.split);
    const instrument = Object.keys(book.positions).find(isPlain);
    return instrument && { book: book.name, instrument, bars: random.between(4, 9) };
  },
  apply({ at, bars, book, instrument }, { ledger, post }) {
    for (let i = 0; i < 4 * bars; i++) {
      const entry = enterFill(ledger, { at: at + i / 4, book, instrument, quantity: i % 3 ? 1 : -1, slippage: 0 });
      post.sendFill(entry, { isTimed: false });
    }
    return true;
  },
};
