import { expect, test } from "vitest";
import { Board } from "../../../connectors/alertmanager/board.js";
import { alertEvent } from "../webhook/receiver.js";

const HOLD_MS = 60_000;
const [warning, critical, escalated, resolved] = [
  { severity: "warning" },
  {},
  { escalated: true },
  { state: "resolved" },
].map((changes, i) => alertEvent(`${i}`, changes));

function boardOf(...alerts) {
  const board = new Board({ labels: {}, holdFor: HOLD_MS, expireAfter: 900_000 });
  for (const alert of alerts) board.enter(alert, 0);
  return board;
}

/** What a replica is told at that time. */
function sentAt(board, nowMs) {
  return board.current(nowMs).map((posting) => {
    posting.acceptedMs ??= nowMs;
    const { labels, endsAt } = board.postable(posting, nowMs);
    return `${labels.escalated ? "escalated" : labels.severity} ${Date.parse(endsAt) > nowMs ? "firing" : "resolved"}`;
  });
}

test("a breach that ends at once is held from when a replica took it, however late", () => {
  const board = boardOf(critical, resolved);
  const takenMs = 100 * HOLD_MS;
  expect(sentAt(board, takenMs)).toEqual(["critical firing"]);
  expect(sentAt(board, takenMs + HOLD_MS - 1)).toEqual(["critical firing"]);
  expect(sentAt(board, takenMs + HOLD_MS)).toEqual(["critical resolved"]);
  expect(sentAt(board, takenMs + 5 * HOLD_MS)).toEqual(["critical resolved"]);
  expect(sentAt(board, takenMs + 7 * HOLD_MS)).toEqual([]);
});

test.each([
  ["a breach takes the place of its warning", [warning, critical], ["warning resolved", "critical firing"]],
  ["a warning takes the place of its breach", [critical, warning], ["critical resolved", "warning firing"]],
  ["a confirmed fill is the same alert", [{ ...critical, provisional: true }, critical], ["critical firing"]],
  ["an escalation lasts", [critical, escalated, critical], ["critical resolved", "escalated firing"]],
  ["an escalation ends with its incident", [escalated, resolved], ["escalated resolved"]],
  ["an incident can open again", [critical, resolved, critical], ["critical firing"]],
  ["a warning can come back", [warning, critical, warning], ["warning firing", "critical resolved"]],
])("%s", (_, alerts, expected) => {
  const board = boardOf(...alerts);
  sentAt(board, 0);
  expect(sentAt(board, HOLD_MS)).toEqual(expected);
});

test("the end of an incident from before a restart does not fire again", () => {
  expect(sentAt(boardOf(resolved), 0)).toEqual(["critical resolved"]);
});
