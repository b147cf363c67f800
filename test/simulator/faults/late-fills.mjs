/** One book's trades come late, and are overtaken by what follows. Until they come, nobody can know of them. */
export const lateFills = {
  draw: (random, { books }) => ({
    book: random.pick(books.filter(({ positions }) => positions)).name,
    bars: random.between(3, 10),
    by: random.between(0.3, 8),
  }),
  apply({ at, bars, by, book }, world) {
    const { post, allowances, bounds, ledger } = world;
    const wire = post.wireOf(book);
    const late = wire.between(world.stretch(at, bars)).filter(({ letter }) => letter?.book === book && letter.isTimed);
    for (const message of late) {
      message.sentMs = Math.max(message.sentMs, ledger.timeline.timeOf(ledger.timeline.at(message.timeMs) + by));
      message.letter.isLate = true;
      post.excuse(message.letter, message.sentMs + bounds.idle * ledger.timeline.barMs);
    }
    if (by > bounds.maxLag) allowances.disturb(world.booksOn(wire), at, at + bars + by);
    return late.length > 0;
  },
};
