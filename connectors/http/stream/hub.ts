import { exhaustMap, interval, type Subscription } from "rxjs";
import type { ServerOptions, WebSocket } from "ws";
import type { ServerConfig } from "../../../src/config/server.js";
import type { Instance, News } from "../../../src/pipeline/access.js";
import type { Log } from "../../../src/pipeline/ports.js";
import { inquire, type ServedFirm } from "../questions.js";
import { encode, eventsMessage, heartbeatOf, SNAPSHOT } from "./messages.js";
import { Reader } from "./reader.js";

const PROTOCOL = "tailwatch";
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;
/** Streams last, so they may not take the connections that probes and fills need. */
const SHARE_OF_CONNECTIONS = 0.25;

export const SOCKET_OPTIONS: Omit<ServerOptions, "WebSocket"> = {
  /** Clients have nothing to say. */
  maxPayload: 1024,
  /** Pongs to a client that does not read would pile up. */
  autoPong: false,
  /** The default would echo the first that is offered, which may be the token. */
  handleProtocols: (offered) => offered.has(PROTOCOL) && PROTOCOL,
};

/** Hands the monitor's events to the stream's clients. With no client it is not even subscribed. */
export class StreamHub {
  private readonly readers = new Map<WebSocket, Reader>();
  private subscription: Subscription | undefined;
  private unsent: News[] = [];
  /** Readers may hold figures that a feed has made stale, and are owed a snapshot once it is sound. */
  private areAnyMarked = false;

  constructor(
    private readonly served: { readonly instance: Instance; readonly firm: ServedFirm },
    private readonly config: Pick<ServerConfig, "heartbeat" | "maxConnections">,
    private readonly log: Log,
  ) {}

  add(socket: WebSocket): void {
    const { config, readers } = this;
    if (readers.size >= Math.floor(SHARE_OF_CONNECTIONS * config.maxConnections)) {
      this.dismiss(socket, TRY_AGAIN_LATER, "Too many streams are open");
      return;
    }
    // What came before its snapshot is not for the newcomer.
    this.flush();
    const reader = new Reader(
      socket,
      () => this.snapshot(),
      (cause) => {
        this.log.warn(`A reader of the stream was dropped, because ${cause}`);
        this.dismiss(socket, TRY_AGAIN_LATER, "Too slow; connect again for a snapshot");
      },
    );
    readers.set(socket, reader);
    socket.on("close", () => this.remove(socket));
    this.subscription ??= this.subscribe();
    reader.startAfresh();
    void this.heartbeat().then((heartbeat) => reader.beat(heartbeat));
  }

  close(): void {
    this.flush();
    for (const socket of this.readers.keys()) this.dismiss(socket, GOING_AWAY, "The monitor is stopping");
  }

  private async snapshot(): Promise<Buffer> {
    const { isMarked = false, ...contents } = await inquire(this.served.firm, SNAPSHOT);
    this.areAnyMarked ||= isMarked;
    return encode({ type: "snapshot", ...contents });
  }

  private async heartbeat(): Promise<Buffer> {
    const heartbeat = await heartbeatOf(this.served.firm, this.served.instance, this.config.heartbeat);
    if (this.areAnyMarked && heartbeat.outage === undefined && heartbeat.behind === undefined) {
      this.flush();
      this.areAnyMarked = false;
      for (const reader of this.readers.values()) reader.startAfresh();
    }
    return encode(heartbeat);
  }

  private subscribe(): Subscription {
    const { served, config, readers } = this;
    const subscription = interval(config.heartbeat)
      .pipe(exhaustMap(() => this.heartbeat()))
      .subscribe((heartbeat) => {
        for (const reader of readers.values()) reader.beat(heartbeat);
      });
    // All the work is left for a later turn of the event loop, so the engine's step pays for none of it.
    subscription.add(
      served.firm.news$.subscribe((news) => {
        if (this.unsent.push(news) === 1) setImmediate(() => this.flush());
      }),
    );
    return subscription;
  }

  private flush(): void {
    const news = this.unsent;
    this.unsent = [];
    const events = news.flatMap((item) => item.events);
    const message = events.length > 0 ? eventsMessage(events, 0) : undefined;
    const needsSnapshot = news.some((item) => item.needsSnapshot);
    this.areAnyMarked ||= news.some(({ isMarked }) => isMarked);
    for (const reader of this.readers.values()) {
      if (message) reader.deliver(events, message);
      if (needsSnapshot) reader.startAfresh();
    }
  }

  /** Says why if the socket has room for it, and waits for no answer. */
  private dismiss(socket: WebSocket, code: number, reason: string): void {
    socket.close(code, reason);
    socket.terminate();
    this.remove(socket);
  }

  private remove(socket: WebSocket): void {
    this.readers.delete(socket);
    if (this.readers.size > 0) return;
    this.subscription?.unsubscribe();
    this.subscription = undefined;
  }
}
