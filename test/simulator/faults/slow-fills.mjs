import { enterFill } from "../features/fill.mjs";
import { delay } from "./lag.mjs";

const FILLS_PER_BAR = 6;

/** A busy stream of fills that all come later than `maxLag`. Only the first few may go unnoticed. */
export const slowFills = {
  draw(random, { books }) {
    const { name, positions } = random.pick(books.filter((book) => book.positions));
    return { book: name, instrument: Object.keys(positions)[0], bars: random.between(3, 6), by: random.between(3, 5) };
  },
  apply(fault, world) {
    const { at, bars, by, book, instrument } = fault;
    const { allowances, bounds, ledger, post } = world;
    for (let i = 0; i < FILLS_PER_BAR * (bars + by); i++)
      post.sendFill(enterFill(ledger, { at: at + i / FILLS_PER_BAR, book, instrument, quantity: 1, slippage: 0 }));
    const wire = post.wireOf(book);
    // A night, an outage or a kill meanwhile starts the count again.
    const { fromMs, toMs } = world.stretch(at, bars + by);
    const isUnbroken =
      world.othersDuring(fault).length === 0 && toMs - fromMs < (bars + by + 1) * ledger.timeline.barMs;
    const noticedMs = ledger.timeline.timeOf(
      at + by + (isUnbroken ? bounds.idle + 1 / FILLS_PER_BAR : bars) + bounds.idle,
    );
    for (const { letter } of delay(wire, { at, bars, by }, world)) if (letter) post.excuse(letter, noticedMs);
    allowances.disturb(world.booksOn(wire), at, at + bars + by);
    if (!wire.isLossy) allowances.disturbAll(at + bars + by, at + bars + by);
    return true;
  },
};
