import { createRequire } from "node:module";
import { decompress as decompressZstd } from "fzstd";
import kafkajs from "kafkajs";
import { decompressFrame as decompressLz4 } from "lz4-napi";

interface RequestQueue {
  readonly pending: readonly unknown[];
  scheduleCheckPendingRequests(): void;
}

const requireUntyped = createRequire(import.meta.url);
let isSetUp = false;

/** Both changes reach every user of kafkajs in the process, so neither is made until a client is wanted. */
export function setUpKafkajs(): void {
  if (isSetUp) return;
  isSetUp = true;
  registerCodecs();
  stopIdlePolling();
}

function registerCodecs(): void {
  const { CompressionCodecs: codecs, CompressionTypes: types } = kafkajs;
  codecs[types.Snappy] = requireUntyped("kafkajs-snappy");
  codecs[types.LZ4] = () => ({ decompress: (bytes: Buffer): Promise<Buffer> => decompressLz4(bytes) });
  codecs[types.ZSTD] = () => ({
    decompress: async (bytes: Buffer): Promise<Buffer> => Buffer.from(decompressZstd(bytes)),
  });
}

/** kafkajs looks at an empty request queue every millisecond. Queueing a request schedules a look of its own. */
function stopIdlePolling(): void {
  const queue: RequestQueue = requireUntyped("kafkajs/src/network/requestQueue/index.js").prototype;
  const schedule = queue.scheduleCheckPendingRequests;
  queue.scheduleCheckPendingRequests = function (this: RequestQueue): void {
    if (this.pending.length > 0) schedule.call(this);
  };
}
