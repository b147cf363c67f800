// A true breach is alerted, or its limit is shown as not to be relied on.

/** Whether the limit has been exceeded in every bar that a figure served now may stem from. */
function isTrulyBreached({ expected, bounds }, { portfolio, measure, max }, { at, nowMs }) {
  for (let bar = Math.ceil(at - 1 - bounds.figureAge); bar <= at - 1; bar++)
    if (bar < 0 || !(expected.served(portfolio, bar, nowMs)[measure]?.[0] > max)) return false;
  return at > bounds.figureAge + 1;
}

export function checkBreaches(world, observation) {
  const { verdict, sinks } = world;
  for (const limit of observation.limits) {
    const { id, portfolio, level, status, incident } = limit;
    if (!observation.books.get(portfolio).keepsDeskHours || !isTrulyBreached(world, limit, observation)) continue;
    if (level === "critical") {
      verdict.count("breaches: alerted");
      if (!sinks.steady.hasAlerted(incident)) verdict.fail("breach", `no alert was delivered for ${incident}`);
    } else if (status !== "ok" && level !== "ok") verdict.count("breaches: shown as unknown");
    else verdict.fail("breach", `limit ${id} is in breach, and is shown as ${level}`);
  }
}
