/** Messages that are no trades on a stream of fills, more often than `idleTimeout`. They disturb nothing. */
export const heartbeats = {
  keepsEvents: true,
  draw: (random, { sources }) => ({
    source: random.pick(sources.filter(({ kind }) => kind === "fills")).name,
    bars: random.between(4, 15),
  }),
  apply({ at, bars, source }, world) {
    const { fromMs, toMs } = world.stretch(at, bars);
    const stepMs = world.desk.idleSeconds * 600;
    for (let timeMs = fromMs; timeMs < toMs; timeMs += stepMs)
      world.wire(source).send({ partition: 0, timeMs, body: { type: "heartbeat" } });
    return true;
  },
};
