/** SIGHUP with all limits raised or lowered, and a challenger added or taken away. */
export const reload = {
  most: 2,
  draw: (random) => ({ scale: random.between(0.8, 1.25), hasChallenger: random.chance(0.3) }),
  apply({ at, scale, hasChallenger }, world) {
    const limits = world.limits.map((limit) => ({ ...limit, max: limit.max * scale }));
    const challenger = hasChallenger ? { method: "historical", window: 20 } : undefined;
    world.agenda.push({ at, act: () => world.host.reload({ limits, challenger }) });
  },
};
