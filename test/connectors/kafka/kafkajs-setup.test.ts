import RequestQueue from "kafkajs/src/network/requestQueue/index.js";
import { expect, onTestFinished, test, vi } from "vitest";
import { setUpKafkajs } from "../../../connectors/kafka/kafkajs-setup.js";

test("an idle request queue sets no timer, and a throttled request still goes out", () => {
  setUpKafkajs();
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const queue = new RequestQueue({ requestTimeout: 1000, logger: { debug: () => undefined } });
  queue.checkPendingRequests();
  expect(vi.getTimerCount()).toBe(0);

  const sendRequest = vi.fn();
  queue.maybeThrottle(50);
  queue.push({ entry: { correlationId: 1 }, expectResponse: true, sendRequest });
  expect(sendRequest).not.toHaveBeenCalled();
  vi.advanceTimersByTime(50);
  expect(sendRequest).toHaveBeenCalledOnce();
  expect(vi.getTimerCount()).toBe(0);
});
