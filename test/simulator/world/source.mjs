// Stand-ins for the Source port. One that is lossy behaves as a WebSocket does, and any other as a Kafka topic.
import { sleep, sleepUntil } from "./clock.mjs";
import { acknowledged } from "./product.mjs";
import { bodyOf, covering } from "./wire.mjs";

/** So that catching up takes time, in which the monitor can be asked. */
const MESSAGES_PER_FETCH = 16;
const FETCH_BARS = 0.01;
const SLOW_FETCH_BARS = 0.5;
const CONNECT_BARS = 0.05;

/** @param onDelivery Hears of each message as the monitor is given it. */
export function sourceOf(wire, codec, barMs, onDelivery) {
  const { name, isLossy, books, outages, backlogs } = wire;
  const logs = wire.logs();

  function batchOf(messages) {
    const batch = codec.emptyBatch();
    for (const message of messages) {
      codec.decode(Buffer.from(JSON.stringify(bodyOf(message))), batch);
      onDelivery(message);
    }
    return batch;
  }

  function endOfSent(partition) {
    return logs[partition].findLastIndex(({ sentMs }) => sentMs <= Date.now()) + 1;
  }

  /** How many of the waiting messages one fetch brings. A slow one never brings the last. */
  function fetchSize(waiting, isSlow) {
    if (isLossy) return waiting;
    return isSlow ? Number(waiting > 1) : Math.min(waiting, MESSAGES_PER_FETCH);
  }

  async function relay(partition, offsets, untilMs, emit, stopping) {
    const log = logs[partition];
    let hadBacklog = true;
    while (Date.now() < untilMs && !stopping.aborted) {
      const [from, end] = [offsets[partition], endOfSent(partition)];
      const isSlow = covering(backlogs, Date.now()) !== undefined;
      const to = from + fetchSize(end - from, isSlow);
      const backlog = to < end;
      offsets[partition] = to;
      const position = isLossy ? undefined : `${to}`;
      if (to > from || backlog !== hadBacklog)
        await emit({ kind: "batch", source: name, partition, batch: batchOf(log.slice(from, to)), backlog, position });
      hadBacklog = backlog;
      const nextMs = backlog ? Date.now() + barMs * (isSlow ? SLOW_FETCH_BARS : FETCH_BARS) : log[to]?.sentMs;
      await sleepUntil(Math.min(nextMs ?? Date.now() + barMs, untilMs));
    }
  }

  async function follow(offsets, emit, stopping) {
    await sleep(CONNECT_BARS * barMs);
    while (!stopping.aborted) {
      const outage = covering(outages, Date.now());
      if (outage) {
        await emit({ kind: "disconnected", source: name, cause: "the connection was lost" });
        await sleepUntil(outage.toMs);
        continue;
      }
      const comingMs = outages.map(({ fromMs }) => fromMs).filter((fromMs) => fromMs > Date.now());
      const untilMs = Math.min(...comingMs);
      if (isLossy) offsets[0] = endOfSent(0);
      await emit({ kind: "connected", source: name, partitions: [...logs.keys()] });
      await Promise.all(logs.map((_, partition) => relay(partition, offsets, untilMs, emit, stopping)));
    }
  }

  return {
    name,
    isLossy,
    portfolios: wire.namesItsBooks ? books : undefined,
    open(signal, resumeAt) {
      const offsets = logs.map((_, partition) => Number(resumeAt?.get(partition) ?? 0));
      return acknowledged((emit, stopping) => follow(offsets, emit, stopping), signal);
    },
  };
}
