import kafkajs from "kafkajs";
import { expect, onTestFinished, test, vi } from "vitest";
import { clientFactory } from "../../../connectors/kafka/client.js";
import { adaptConnections } from "../../../connectors/kafka/kafkajs/connections.js";

// Nothing here connects.
const brokers = ["127.0.0.1:1"];
const ourCluster = () => clientFactory({ brokers }, { debug: () => undefined, warn: () => undefined })().cluster();
const usersCluster = () => adaptConnections(new kafkajs.Kafka({ brokers }), () => undefined)({});

async function queuesOf(cluster) {
  const { pool } = await cluster.connectionPoolBuilder.build();
  return pool.map(({ requestQueue }) => requestQueue);
}

function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

test("our idle connections set no timer, and those of a user's client poll as kafkajs has them do", async () => {
  const [ours, users] = [await queuesOf(ourCluster()), await queuesOf(usersCluster())];
  useFakeTimers();
  for (const queue of ours) queue.checkPendingRequests();
  expect(vi.getTimerCount()).toBe(0);
  for (const queue of users) queue.checkPendingRequests();
  expect(vi.getTimerCount()).toBe(2);
});

test("a throttled request still goes out", async () => {
  const [queue] = await queuesOf(ourCluster());
  useFakeTimers();
  const sendRequest = vi.fn();
  queue.maybeThrottle(50);
  queue.push({ entry: { correlationId: 1 }, expectResponse: true, sendRequest });
  expect(sendRequest).not.toHaveBeenCalled();
  vi.advanceTimersByTime(50);
  expect(sendRequest).toHaveBeenCalledOnce();
  expect(vi.getTimerCount()).toBe(0);
});
