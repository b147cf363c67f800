import type { Store, StoreStatus } from "../../src/pipeline/ports.js";
import type { MetricRegistry } from "./registry.js";

export function addStoreMetrics(registry: MetricRegistry, store: Pick<Store, "status">): void {
  const single = (name: string, help: string, read: (status: StoreStatus) => number | undefined): void =>
    registry.series(name, help, [], (put) => put({}, read(store.status())));
  const by = (label: string, name: string, help: string, read: (status: StoreStatus) => object | undefined): void =>
    registry.series(name, help, [label], (put) => {
      for (const [key, value] of Object.entries(read(store.status()) ?? {})) put({ [label]: key }, Number(value));
    });
  single("outbox_bytes", "The size of the events that wait for sinks.", ({ outboxBytes }) => outboxBytes);
  single("outbox_max_bytes", "The size at which the outbox loses events.", ({ maxOutboxBytes }) => maxOutboxBytes);
  by("cause", "outbox_lost_total", "Events that sinks have lost in the outbox.", ({ lost }) => lost);
  by("part", "store_bytes", "The store's file, its write-ahead log, and the file's unused room.", ({ bytes }) => bytes);
  single("store_disk_free_bytes", "The room left on the store's disk.", ({ diskFreeBytes }) => diskFreeBytes);
  by("part", "store_damaged", "1 once this process has met damage in a part of the store.", ({ damaged }) => damaged);
}
