import { enterFill } from "./fill.mjs";

/** Some of the nearest future is traded for a later one, which may have only just been listed. */
export const roll = {
  most: 3,
  draw(random, { books }) {
    const { name, positions } = books.find((book) => book.positions?.F1) ?? {};
    return name && { book: name, instrument: "F1", quantity: -positions.F1, later: random.pick(["F2", "F4", "F4"]) };
  },
  apply({ at, book, instrument, quantity, later }, { ledger, post, allowances, bounds }) {
    const { firstBar = 0 } = ledger.prices.get(later).symbol;
    const isListed = at >= firstBar + 1;
    // A new contract is `ok` only once the first bar with its price has closed.
    if (isListed && firstBar > 0) allowances.disturbUntil([book], at, firstBar + 1 + bounds.lateness + bounds.idle);
    const legs = [
      { instrument, quantity },
      { instrument: isListed ? later : "F3", quantity: -quantity },
    ];
    for (const entry of legs.map((leg) => enterFill(ledger, { at, book, ...leg, slippage: 0.001 })))
      if (entry) post.sendFill(entry);
  },
};
