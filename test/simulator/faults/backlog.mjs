/** A topic is read more slowly than it is written. Every bar waits for it, and nothing is lost. */
export const backlog = {
  keepsEvents: true,
  draw(random, { sources }) {
    const topics = sources.filter(({ isLossy }) => !isLossy);
    return topics.length > 0 ? { source: random.pick(topics).name, bars: random.between(2, 15) } : undefined;
  },
  apply({ at, bars, source }, world) {
    const wire = world.wire(source);
    const stretch = world.stretch(at, bars);
    wire.backlogs.push(stretch);
    // A topic of fills that is no further behind than a busy one ordinarily is does not show it.
    const { post, bounds, ledger } = world;
    for (const { letter, timeMs } of wire.between(stretch))
      if (letter) post.excuse(letter, timeMs + (bounds.ordinaryLag + bounds.idle) * ledger.timeline.barMs);
    world.allowances.disturbAll(at, at + bars + 1);
    return wire.between(stretch).length > 0;
  },
};
