import { drawTrade, enterFill } from "./fill.mjs";

/** A statement of a book's positions, which may correct one of them. */
export const snapshot = {
  most: 3,
  draw(random, desk) {
    // The first book is left to fills without a time, among which a snapshot cannot be placed.
    const trade = drawTrade(random, desk.books.slice(1));
    return random.chance(0.5) ? trade : { book: trade.book };
  },
  apply(feature, { ledger, post }) {
    const correction = feature.instrument && enterFill(ledger, feature);
    post.sendSnapshot(feature.book, ledger.timeline.timeOf(feature.at), correction);
  },
};
