import type { Codec, FeedMessage } from "../../src/market/feed.js";
import { acknowledged, type Emit } from "../../src/pipeline/acknowledged.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import type { Source } from "../../src/pipeline/ports.js";
import { Connection, type Frames } from "./connection.js";
import type { Protocol } from "./line.js";
import { type Endpoint, withoutSecrets } from "./secrets.js";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 15_000;
/** A server that accepts and then hangs up at once must still be backed off from. */
const HEALTHY_AFTER_MS = 10_000;

type NamedEndpoint = Endpoint & { readonly name: string };

/** A feed that needs no more than the config's `subscribe` messages, and is not expected to answer them. */
export function websocketSource<Batch>(config: NamedEndpoint, codec: Codec<Batch>): Source<Batch> {
  return protocolSource(config, (line) => {
    for (const message of [config.subscribe ?? []].flat()) line.send(message);
    line.accept();
    return codec;
  });
}

/** One partition, which reconnects and starts the protocol again for as long as it is open. */
export function protocolSource<Batch>(config: NamedEndpoint, protocol: Protocol<Batch>): Source<Batch> {
  return {
    name: config.name,
    isLossy: true,
    open: (signal) =>
      acknowledged<FeedMessage<Batch>>(async (emit, stopping) => {
        const backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
        while (!stopping.aborted) {
          const connection = new Connection(config, stopping);
          if (await connection.opened) await relay(config, connection, protocol(connection), emit);
          const { acceptedMs, cause } = connection;
          if (acceptedMs !== undefined && performance.now() - acceptedMs > HEALTHY_AFTER_MS) backoff.reset();
          await emit({ kind: "disconnected", source: config.name, cause: withoutSecrets(cause, config) });
          await backoff.wait(stopping);
        }
      }, signal),
  };
}

/** `connected` waits for the subscription to stand, or each refused attempt would resolve the alert about the last. */
async function relay<Batch>(
  { name: source, maxMessageBytes }: NamedEndpoint,
  connection: Connection,
  codec: Codec<Batch>,
  emit: Emit<FeedMessage<Batch>>,
): Promise<void> {
  let isAnnounced = false;
  const deliver = async (frames: Frames): Promise<void> => {
    const batch = codec.emptyBatch();
    frames((frame) => codec.decode(frame, batch));
    const isEmpty = codec.isEmpty(batch);
    if (isEmpty && (isAnnounced || connection.acceptedMs === undefined)) return;
    if (!isAnnounced) {
      isAnnounced = true;
      connection.accept();
      await emit({ kind: "connected", source, partitions: [0] });
    }
    await emit({ kind: "batch", source, partition: 0, batch, backlog: false });
  };
  await deliver(() => undefined);
  for await (const frames of connection.frames()) await deliver(frames);
  // The frame itself was never read, so a blank one just over the limit is counted in its place.
  if (connection.hadFrameTooLarge) await deliver((read) => read(Buffer.alloc(maxMessageBytes + 1, " ")));
}
