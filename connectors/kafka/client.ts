import { connect as connectTcp, isIP, type Socket } from "node:net";
import { type ConnectionOptions, connect as connectTls } from "node:tls";
import kafkajs, { type Cluster, type ISocketFactoryArgs, type Kafka } from "kafkajs";
import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import type { Log } from "../../src/pipeline/ports.js";
import { adaptConnections, type ClusterFactory } from "./kafkajs/connections.js";
import { stopIdlePolling } from "./kafkajs/idle-polling.js";
import { supplyMissingCodecs } from "./kafkajs/missing-codecs.js";
import { askOnlyAboutOwnTopics } from "./kafkajs/own-metadata.js";
import { paceSignIns } from "./kafkajs/sign-in-pace.js";
import { reportThrottling } from "./kafkajs/throttling.js";
import { quotaWarner } from "./quota.js";
import { type Sasl, saslOf } from "./sasl.js";
import { loadTls } from "./tls.js";

export const REQUEST_TIMEOUT_MS = 10_000;
export const READ_COMMITTED = 1;
const METADATA_AGE_MS = 5000;
const CONNECT_TIMEOUT_MS = 3000;
const GOODBYE_TIMEOUT_MS = 1000;

/** Makes clients for one cluster. Throws an `InputError` at once if its TLS files cannot be used. */
export function clientFactory(config: KafkaConnectionConfig, log: Log): () => KafkaClient {
  const tls = loadTls(config.tls);
  const sasl = saslOf(config.sasl);
  const warnOfQuota = quotaWarner(config.brokers, log);
  return () => new KafkaClient(config.brokers, sasl, tls, log, warnOfQuota);
}

/**
 * A kafkajs client that owns its sockets, because kafkajs's own `disconnect` waits for a broker that may never answer.
 * After any failure a client is closed and replaced, never repaired.
 */
export class KafkaClient {
  readonly kafka: Kafka;
  private readonly createCluster: ClusterFactory;
  private readonly sockets = new Set<Socket>();
  private isClosed = false;
  /** On the monotonic clock. */
  private throttledUntilMs = Number.NEGATIVE_INFINITY;

  constructor(
    brokers: string[],
    sasl: Sasl | undefined,
    private readonly tls: ConnectionOptions | undefined,
    log: Log,
    onThrottled: (forMs: number) => void,
  ) {
    this.kafka = new kafkajs.Kafka({
      clientId: "tailwatch",
      brokers,
      // A copy, because kafkajs writes to it.
      sasl: sasl && { ...sasl },
      socketFactory: (target) => this.openSocket(target),
      connectionTimeout: CONNECT_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      // Each retry moves on to the next address.
      retry: { retries: Math.max(3, brokers.length), initialRetryTime: 100, maxRetryTime: 250 },
      logLevel: kafkajs.logLevel.WARN,
      // Failures reach people as causes, so these lines are detail. An entry's other fields may hold payloads.
      logCreator:
        () =>
        ({ namespace, log: { message, error } }) =>
          log.debug(`kafkajs ${namespace}: ${message}${typeof error === "string" ? `: ${error}` : ""}`),
    });
    this.createCluster = adaptConnections(this.kafka, (connection) => {
      stopIdlePolling(connection);
      supplyMissingCodecs(connection);
      askOnlyAboutOwnTopics(connection);
      paceSignIns(connection);
      reportThrottling(connection, (forMs) => {
        this.throttledUntilMs = Math.max(this.throttledUntilMs, performance.now() + forMs);
        onThrottled(forMs);
      });
    });
  }

  /** How much longer a broker's quota holds this client's requests back. */
  get throttledMs(): number {
    return Math.max(0, this.throttledUntilMs - performance.now());
  }

  /** Rejects if the work takes longer than the limit, counted from the end of any wait that a quota imposes. */
  withDeadline<T>(work: Promise<T>, limitMs: number = REQUEST_TIMEOUT_MS): Promise<T> {
    return withDeadline(work, limitMs, () => (this.isClosed ? 0 : this.throttledUntilMs + limitMs - performance.now()));
  }

  /** The layer beneath producers and consumers. kafkajs has no other way to read a partition without joining a group. */
  cluster(): Cluster {
    return this.createCluster({
      metadataMaxAge: METADATA_AGE_MS,
      allowAutoTopicCreation: false,
      isolationLevel: READ_COMMITTED,
    });
  }

  /** Gives `user` a moment to leave in good order, then cuts every connection. Never rejects. */
  async close(user?: { disconnect(): Promise<void> }): Promise<void> {
    if (user) await withDeadline(user.disconnect(), GOODBYE_TIMEOUT_MS).catch(() => undefined);
    this.isClosed = true;
    await Promise.all([...this.sockets].map(cut));
  }

  private openSocket({ host, port, onConnect }: ISocketFactoryArgs): Socket {
    if (this.isClosed) throw new Error("the client is closed");
    const socket = this.tls
      ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...this.tls }, onConnect)
      : connectTcp({ host, port }, onConnect);
    this.sockets.add(socket);
    socket.once("close", () => this.sockets.delete(socket));
    return socket.setNoDelay().setKeepAlive(true, 60_000);
  }
}

/** @param extensionMs Asked whenever the time is up. */
function withDeadline<T>(work: Promise<T>, limitMs: number, extensionMs: () => number = () => 0): Promise<T> {
  return new Promise((resolve, reject) => {
    const expire = (): void => {
      const moreMs = extensionMs();
      if (moreMs > 0) timer = setTimeout(expire, Math.min(moreMs, limitMs));
      else reject(new Error(`no answer within ${limitMs / 1000} s`));
    };
    let timer = setTimeout(expire, limitMs);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** It takes an error to make kafkajs drop the socket's requests and timers. */
function cut(socket: Socket): Promise<void> {
  return new Promise((resolve) => socket.once("close", () => resolve()).destroy(new Error("the client is closed")));
}
