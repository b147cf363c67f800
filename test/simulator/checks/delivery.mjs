// No event is lost or changed on its way to a sink, whatever fails or is killed.

function firstDifference(events, others) {
  const length = Math.max(events.length, others.length);
  for (let i = 0; i < length; i++) {
    const [one, other] = [events[i], others[i]].map((event) => JSON.stringify(event));
    if (one !== other) return `${one} against ${other}`;
  }
  return undefined;
}

export function checkDelivery({ sinks: { steady, flaky }, host, verdict }) {
  const lost = host.announced.find(({ id }) => !steady.events.has(id));
  if (lost) verdict.fail("delivery", `${lost.id} was announced and never delivered`);
  const changed = steady.changed ?? flaky?.changed;
  if (changed) verdict.fail("delivery", `${changed} was delivered twice, with different contents`);
  verdict.count("events: delivered again after a kill", steady.repeats);
  if (!flaky?.refusals) return;
  const difference = firstDifference([...steady.events.values()], [...flaky.events.values()]);
  if (difference) verdict.fail("delivery", `a sink that failed was given other events: ${difference}`);
  verdict.count("events: delivered to a sink that had failed", flaky.events.size);
}

/** The bars' own events. The rest depend on when things arrive, as does the bar on which a challenger's fit is ready. */
export function settledEvents({ sinks }) {
  const isSettled = ({ kind, model, provisional, escalated }) =>
    !provisional && !escalated && kind !== "data" && model !== "challenger";
  // What a reload announces is numbered among those others.
  const unnumbered = (event) => JSON.parse(JSON.stringify(event).replaceAll(/Z\+\d+/g, "Z"));
  return [...sinks.steady.events.values()].filter(isSettled).map(unnumbered);
}

export function checkSameEvents(verdict, withKills, withoutKills) {
  const difference = firstDifference(withKills, withoutKills);
  if (difference) verdict.fail("kills", `the kills changed an event: ${difference}`, verdict.timeline.last);
  verdict.count("events: the same without the kills", withKills.length);
}
