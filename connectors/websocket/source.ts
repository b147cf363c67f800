import type { Codec, FeedMessage } from "../../src/market/feed.js";
import { acknowledged, type Emit } from "../../src/pipeline/acknowledged.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import type { Source } from "../../src/pipeline/ports.js";
import { Connection, type Frames } from "./connection.js";
import { Handover, HEALTHY_AFTER_MS, type Link } from "./handover.js";
import type { Protocol } from "./line.js";
import { type Endpoint, withoutSecrets } from "./secrets.js";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 15_000;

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
          const connect = (): Connection => new Connection(config, stopping);
          const first = connect();
          const cause = (await first.opened) ? await follow(config, first, connect, protocol, emit) : first.cause;
          const { acceptedMs } = first;
          if (acceptedMs !== undefined && performance.now() - acceptedMs > HEALTHY_AFTER_MS) backoff.reset();
          await emit({ kind: "disconnected", source: config.name, cause: withoutSecrets(cause, config) });
          await backoff.wait(stopping);
        }
      }, signal),
  };
}

/** Relays a connection and each that takes its place, and returns why the last was not replaced. */
async function follow<Batch>(
  config: NamedEndpoint,
  first: Connection,
  connect: () => Connection,
  protocol: Protocol<Batch>,
  emit: Emit<FeedMessage<Batch>>,
): Promise<string> {
  let link: Link<Batch> = { connection: first, codec: protocol(first), early: [] };
  for (let isSeamless = false; ; ) {
    const { connection, codec } = link;
    const handover = new Handover(connection, connect, protocol, connection !== first);
    await relay(config, link, isSeamless, emit);
    // Without a connection the source must not pass for idle, or bars would close without its ticks.
    if (handover.isPending)
      await emit({ kind: "batch", source: config.name, partition: 0, batch: codec.emptyBatch(), backlog: true });
    const next = await handover.successor();
    if (!next) return handover.cause ?? connection.cause;
    [link, isSeamless] = [next, handover.isSeamless];
  }
}

/** `connected` waits for the subscription to stand, or each refused attempt would resolve the alert about the last. */
async function relay<Batch>(
  { name: source, maxMessageBytes }: NamedEndpoint,
  { connection, codec, early }: Link<Batch>,
  wasAnnounced: boolean,
  emit: Emit<FeedMessage<Batch>>,
): Promise<void> {
  let isAnnounced = wasAnnounced;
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
  await deliver((read) => {
    for (const frames of early) frames(read);
  });
  for await (const frames of connection.frames()) await deliver(frames);
  // The frame itself was never read, so a blank one just over the limit is counted in its place.
  if (connection.hadFrameTooLarge) await deliver((read) => read(Buffer.alloc(maxMessageBytes + 1, " ")));
}
