import type { FeedMessage } from "../../src/market/feed.js";
import { acknowledged } from "../../src/pipeline/acknowledged.js";
import type { Source } from "../../src/pipeline/ports.js";
import { mergedBatches } from "./merge.js";
import type { PlaceDate, PriceFile } from "./prices.js";

export interface FileSourceOptions {
  readonly placeDate?: PlaceDate;
  /** Called after each batch with the running total, which ends at the sum of the files' `ticks`. */
  onProgress?(ticksRead: number): void;
}

/** The files, merged in time order, as one partition. */
export function fileSource(name: string, files: readonly PriceFile[], options: FileSourceOptions = {}): Source {
  return {
    name,
    open: (signal) =>
      acknowledged<FeedMessage>(async (emit, stopping) => {
        await emit({ kind: "connected", source: name, partitions: [0] });
        let ticksRead = 0;
        for await (const batch of mergedBatches(files, options.placeDate)) {
          if (stopping.aborted) return;
          ticksRead += batch.length;
          await emit({ kind: "batch", source: name, partition: 0, batch, backlog: true });
          options.onProgress?.(ticksRead);
        }
        await emit({ kind: "ended", source: name, partition: 0 });
      }, signal),
  };
}
