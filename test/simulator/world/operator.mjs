import { sleepUntil } from "./clock.mjs";
import { readTrade } from "./product.mjs";
import { bodyOf } from "./wire.mjs";

/** She sees only the monitor's incidents, so a gap that it does not own up to stays unmended. */
const ASKS_FOR_POSITIONS = /snapshot/;
/** She cannot say that a book is right while it lacks a trade, so she restates it or waits. */
const WOULD_VOUCH = /the book is unconfirmed/;

/** Once a bar, answers the incidents about data as the runbook says. */
export async function operate(world) {
  const { ledger, host } = world;
  const restated = new Set();
  for (let bar = 0; bar < ledger.timeline.last; bar++) {
    await sleepUntil(ledger.timeline.timeOf(bar + 0.77));
    const incidents = host.monitor?.engine?.openIncidents() ?? [];
    for (const { alert, acknowledgement } of incidents)
      if (alert.kind === "data" && !acknowledgement && !alert.trades?.some((id) => world.post.isWrong(id)))
        await host.call((monitor) => answer(world, restated, monitor, alert));
  }
}

async function answer(world, restated, monitor, { incident, message, portfolio }) {
  if (WOULD_VOUCH.test(message)) {
    if (!restated.has(incident) && isAllTimed(world.post.wireOf(portfolio)))
      await sendSnapshots(world, monitor, { books: [portfolio] });
    return restated.add(incident);
  }
  const wire = world.wires.find(({ kind, name }) => kind === "fills" && message.includes(name));
  if (wire && ASKS_FOR_POSITIONS.test(message)) {
    if (world.desk.operator === "snapshots" && isAllTimed(wire)) return sendSnapshots(world, monitor, wire);
    await sendFillsAgain(world, monitor, wire);
  }
  if (monitor.engine.openIncidents().some(({ alert }) => alert.incident === incident))
    await monitor.command({ kind: "acknowledge", incident, by: "operator", comment: "seen" });
}

/** A snapshot cannot be placed among fills that have no time. */
const isAllTimed = ({ messages }) => messages.every(({ letter }) => letter?.isTimed ?? true);

async function sendSnapshots(world, monitor, { books }) {
  const { post, verdict } = world;
  await submit(
    world,
    monitor,
    books.map((book) => post.snapshotOf(book, Date.now())),
  );
  verdict.count("operator: snapshots");
}

/** Ids that the monitor already has are repeats to it. */
async function sendFillsAgain(world, monitor, { messages }) {
  const made = messages
    .filter(({ letter, timeMs }) => letter && timeMs <= Date.now())
    .toSorted((a, b) => a.timeMs - b.timeMs);
  await submit(world, monitor, [...new Set(made.map(({ letter }) => letter))]);
  world.verdict.count("operator: acknowledgements");
}

async function submit({ post, verdict }, monitor, letters) {
  for (const letter of letters) post.noteDelivery(letter);
  const { refused } = await monitor.submitTrades(letters.map((letter) => readTrade(bodyOf(letter))));
  for (const { refusal } of refused) verdict.fail("refusal", `a sound trade was refused: ${refusal.message}`);
}
