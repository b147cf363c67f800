import { MINUTE_MS } from "../ledger/timeline.mjs";

/** Holds a wire's messages back by so many bars, in their order, until it catches up at once. Gives those messages. */
export function delay(wire, { at, bars, by }, world) {
  const { timeline } = world.ledger;
  const stretch = world.stretch(at, bars + by);
  const delayed = wire.between(stretch);
  for (const message of delayed) {
    const lateMs = Math.min(message.timeMs + Math.round(by * timeline.barMs), stretch.toMs);
    message.sentMs = Math.max(message.sentMs, lateMs);
  }
  return delayed;
}

const LONGEST_PAUSE_MS = 15 * MINUTE_MS;

/** After three late fills their source is behind until a timely one, or a pause as long as their delay. */
function awaitPause(wire, delayed, world) {
  const { allowances, bounds } = world;
  const { timeline } = world.ledger;
  const isLate = ({ timeMs, sentMs }) => sentMs - timeMs > bounds.maxLag * timeline.barMs;
  const late = delayed.filter((message) => message.letter?.isTimed && isLate(message));
  if (late.length < 3) return;
  const { timeMs, sentMs } = late.reduce((one, other) => (other.timeMs > one.timeMs ? other : one));
  const timely = wire.messages.filter((other) => other.letter?.isTimed && other.timeMs > timeMs && !isLate(other));
  const untilMs = Math.min(
    sentMs + Math.min(sentMs - timeMs, LONGEST_PAUSE_MS),
    ...timely.map((other) => other.sentMs),
  );
  allowances.disturbUntil(world.booksOn(wire), timeline.at(sentMs), timeline.at(untilMs) + bounds.idle);
}

/** A source sends everything late, and gives no sign of it but the times. */
export const lag = {
  weight: 3,
  draw: (random, { sources }) => ({
    source: random.pick(sources).name,
    bars: random.between(4, 12),
    by: random.pick([random.between(0.3, 1.5), random.between(3, 9)]),
  }),
  apply({ at, bars, by, source }, world) {
    const { allowances, bounds, post, ledger } = world;
    const wire = world.wire(source);
    const end = at + bars + by;
    const delayed = delay(wire, { at, bars, by }, world);
    // A fill now and then is too few to show a lag.
    for (const { letter, sentMs } of delayed)
      if (letter) post.excuse(letter, sentMs + bounds.idle * ledger.timeline.barMs);
    // Bars run on while it seems idle, and what it then brings for them is late.
    if (wire.symbols) allowances.missedPrices(wire.symbols, at, end, { closeBars: bounds.deadAfter });
    allowances.disturb(world.booksOn(wire), at, end);
    awaitPause(wire, delayed, world);
    // The other books wait for it only while it is less than `maxLag` behind.
    if (by < bounds.maxLag + 1) allowances.disturbAll(at, end);
    else if (!wire.isLossy) allowances.disturbAll(end, end);
    return delayed.length > 0;
  },
};
