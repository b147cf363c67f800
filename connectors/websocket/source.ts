import type { WebSocketReadConfig } from "../../src/config/connectors.js";
import type { Codec, FeedMessage } from "../../src/market/feed.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import { parcels } from "../../src/pipeline/parcel.js";
import type { Source } from "../../src/pipeline/ports.js";
import { Connection } from "./connection.js";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 15_000;
/** A server that accepts and then hangs up at once must still be backed off from. */
const HEALTHY_AFTER_MS = 10_000;

/** One partition, which reconnects and subscribes again for as long as it is open. */
export function websocketSource<Batch>(
  config: WebSocketReadConfig & { readonly name: string },
  codec: Codec<Batch>,
): Source<Batch> {
  const source = config.name;
  return {
    name: source,
    open: (signal) =>
      parcels<FeedMessage<Batch>>(async (emit, stopping) => {
        const backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
        while (!stopping.aborted) {
          const startMs = performance.now();
          const connection = new Connection(config, stopping);
          if (await connection.opened) {
            await emit({ kind: "connected", source, partitions: [0] });
            await emit({ kind: "batch", source, partition: 0, batch: codec.emptyBatch(), backlog: false });
          }
          for await (const frames of connection.frames()) {
            const batch = codec.emptyBatch();
            for (const frame of frames) codec.decode(frame, batch);
            if (!codec.isEmpty(batch)) await emit({ kind: "batch", source, partition: 0, batch, backlog: false });
          }
          const { cause, wasOversized } = connection;
          if (wasOversized) {
            // The frame itself was never read, so a blank one just over the limit is counted in its place.
            const batch = codec.emptyBatch();
            codec.decode(Buffer.alloc(config.maxMessageBytes + 1, " "), batch);
            await emit({ kind: "batch", source, partition: 0, batch, backlog: true });
          }
          await emit({ kind: "disconnected", source, cause });
          if (performance.now() - startMs > HEALTHY_AFTER_MS) backoff.reset();
          await backoff.wait(stopping);
        }
      }, signal),
  };
}
