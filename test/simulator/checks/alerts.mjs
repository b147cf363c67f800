// A source that is down or behind is named in an open alert, and a gap that nothing filled in has had one.
import { covering } from "../world/wire.mjs";

function troubleOf({ bounds, host, ledger }, wire, nowMs) {
  const { barMs } = ledger.timeline;
  const outage = covering(wire.outages, nowMs);
  if (outage) return nowMs - Math.max(outage.fromMs, host.startedMs) > bounds.idle * barMs && "down";
  const { fromMs, toMs } = wire.lateRun ?? {};
  const owesAny = () => wire.messages.some(({ timeMs, sentMs }) => timeMs <= nowMs && sentMs > nowMs);
  const isGoingOn = fromMs > host.startedMs && nowMs - toMs < bounds.idle * barMs && owesAny();
  return isGoingOn && toMs - fromMs > 2 * bounds.idle * barMs && "behind";
}

export function checkSourceAlerts(world, { incidents, isReady, nowMs }) {
  for (const wire of world.wires) {
    const trouble = troubleOf(world, wire, nowMs);
    if (!trouble) continue;
    world.verdict.count(`alerts: of a source that is ${trouble}`);
    if (!incidents.some(({ alert }) => alert.kind === "data" && alert.message.includes(`Source ${wire.name} is`)))
      world.verdict.fail("alert", `${wire.name} is ${trouble}, and no open alert says so`);
    if (isReady) world.verdict.fail("alert", `${wire.name} is ${trouble}, and the monitor is ready`);
  }
}

export function checkGapAlerts({ gaps, sinks, verdict }) {
  const messages = [...sinks.steady.events.values()].map(({ message = "" }) => message);
  for (const source of gaps) {
    verdict.count("alerts: of a gap");
    if (!messages.some((message) => message.includes(`${source} had a gap`)))
      verdict.fail("alert", `prices from ${source} were missed, and no alert said so`);
  }
}
