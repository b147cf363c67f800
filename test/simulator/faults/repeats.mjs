/** A source sends all that it sent in a stretch a second time. */
export const repeats = {
  keepsEvents: true,
  draw: (random, { sources }) => ({ source: random.pick(sources).name, bars: random.between(0.5, 8) }),
  apply({ at, bars, source }, world) {
    const wire = world.wire(source);
    const stretch = world.stretch(at, bars);
    const messages = wire.between(stretch);
    for (const message of messages) wire.send({ ...message, sentMs: Math.max(message.sentMs, stretch.toMs) });
    // So many at once are a backlog on a topic.
    if (!wire.isLossy) world.allowances.disturbAll(at + bars, at + bars - 2);
    return messages.length > 0;
  },
};
