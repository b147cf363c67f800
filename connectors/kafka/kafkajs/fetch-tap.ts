import kafkajs, { type Broker, type PartitionAssigner } from "kafkajs";
import { type AbortedTransaction, type FetchedRecord, hideAborted } from "../aborted.js";
import type { PartitionEnd } from "../backlog.js";

export interface FetchListener {
  answered(partition: number, end: PartitionEnd, hasRecords: boolean): void;
  failed(error: unknown): void;
  /** Called with a broker before each request to it. */
  prepare?(broker: Broker): void;
}

interface FetchResponse {
  readonly responses: readonly { readonly partitions: readonly FetchedPartition[] }[];
}

interface FetchedPartition {
  readonly partition: number;
  readonly highWatermark: string;
  readonly lastStableOffset: string;
  readonly messages: readonly FetchedRecord[];
  abortedTransactions: readonly AbortedTransaction[];
}

/**
 * The default assigner, with a tap on the consumer's fetches. kafkajs reports neither an empty answer nor a fetch that
 * it recovers from (even by jumping to another offset), and an assigner is the one plug-in that is given the cluster.
 */
export function tappingAssigner(listener: FetchListener): PartitionAssigner {
  return (context) => {
    const { cluster } = context;
    const findBroker = cluster.findBroker.bind(cluster);
    const tapped = new WeakSet<Broker>();
    cluster.findBroker = async (node) => {
      const broker = await findBroker(node);
      if (!tapped.has(broker)) tap(broker, listener);
      tapped.add(broker);
      listener.prepare?.(broker);
      return broker;
    };
    return kafkajs.PartitionAssigners.roundRobin(context);
  };
}

function tap(broker: Broker, listener: FetchListener): void {
  const fetch = broker.fetch.bind(broker);
  broker.fetch = async (request): Promise<FetchResponse> => {
    try {
      const response: FetchResponse = await fetch(request);
      for (const fetched of response.responses.flatMap(({ partitions }) => partitions)) {
        hideAborted(fetched.messages, fetched.abortedTransactions);
        fetched.abortedTransactions = [];
        const end = { highWatermark: BigInt(fetched.highWatermark), stableEnd: BigInt(fetched.lastStableOffset) };
        listener.answered(fetched.partition, end, fetched.messages.length > 0);
      }
      return response;
    } catch (error) {
      listener.failed(error);
      throw error;
    }
  };
}
