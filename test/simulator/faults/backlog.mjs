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
    world.allowances.disturbAll(at, at + bars + 1);
    return wire.between(stretch).length > 0;
  },
};
