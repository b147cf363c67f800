import { setImmediate as settle } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { Outbox } from "../../../connectors/kafka/source/outbox.js";
import { fieldReader, tickCodec } from "../../../src/market/tick-codec.js";

function heldOutbox() {
  const positions = new Map([[0, 0n]]);
  const sent = [];
  const releases = [];
  const outbox = new Outbox(
    "feed",
    0,
    positions,
    ({ batch, backlog }) => {
      sent.push([batch.bids, backlog]);
      return new Promise((resolve) => releases.push(resolve));
    },
    tickCodec(fieldReader()),
  );
  const add = (prices, nextOffset, backlog = false, bytes = 1 << 20) => {
    const batch = outbox.openBatch();
    for (const price of prices) batch.addTrade("AAA", 0, price);
    outbox.add({ batch, nextOffset, backlog, bytes });
  };
  const release = () => {
    releases.shift()();
    return settle();
  };
  return { outbox, positions, sent, add, release };
}

test("one batch is out at a time, and those that wait are a backlog", async () => {
  const { outbox, positions, sent, add, release } = heldOutbox();
  for (const n of [1, 2, 3]) add([n], BigInt(n));
  expect([sent.length, positions.get(0), outbox.isFull]).toEqual([1, 1n, true]);
  await release();
  await release();
  expect(sent).toEqual([
    [[1], false],
    [[2], true],
    [[3], false],
  ]);
});

test("a partition that was paused has a backlog until a later fetch says otherwise", async () => {
  const { outbox, sent, add, release } = heldOutbox();
  for (const n of [1, 2, 3]) add([n], BigInt(n));
  const onRoom = vi.fn();
  outbox.whenRoom(onRoom);
  for (const _ of [1, 2, 3]) await release();
  expect(onRoom).toHaveBeenCalledOnce();
  add([], 3n);
  expect(sent.slice(2)).toEqual([
    [[3], true],
    [[], false],
  ]);
});

test("small fetches that come while downstream works are one batch, and no backlog", async () => {
  const { outbox, positions, sent, add, release } = heldOutbox();
  for (const n of [1, 2, 3, 4]) add([n], BigInt(n), false, 100);
  expect([outbox.isFull, positions.get(0)]).toEqual([false, 1n]);
  await release();
  expect([sent.at(-1), positions.get(0)]).toEqual([[[2, 3, 4], false], 4n]);
});

test("an empty batch goes out only to change the backlog, but always moves the position", async () => {
  const { positions, sent, add, release } = heldOutbox();
  add([], 0n);
  await release();
  add([], 4n);
  expect([sent, positions.get(0)]).toEqual([[[[], false]], 4n]);
});

test("the position never passes ticks that wait, and a reset keeps the held batch the only one out", async () => {
  const { outbox, positions, sent, add, release } = heldOutbox();
  add([1], 1n);
  add([2], 2n);
  add([], 3n);
  outbox.reset();
  expect(positions.get(0)).toBe(1n);
  add([2], 2n);
  add([], 3n);
  expect(sent).toHaveLength(1);
  await release();
  expect([sent.flatMap(([prices]) => prices), positions.get(0)]).toEqual([[1, 2], 3n]);
});
