import { exhaustMap, interval, type Subscription } from "rxjs";
import type { ServerOptions, WebSocket } from "ws";
import type { ServerConfig } from "../../../src/config/server.js";
import { remembered } from "../../../src/math/remembered.js";
import type { Instance, News } from "../../../src/pipeline/access.js";
import type { Log } from "../../../src/pipeline/ports.js";
import { inquire, requestFor, type ServedFirm } from "../questions.js";
import { type Grant, keyOf } from "../rights/rights.js";
import { type Desk, DeskRelay } from "./desk-relay.js";
import { encode, heartbeatOf, SNAPSHOT } from "./messages.js";
import { Reader, tell } from "./reader.js";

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
  private readonly readers = new Map<WebSocket, { readonly reader: Reader; readonly grant: Grant | undefined }>();
  private readonly relay: DeskRelay;
  private subscription: Subscription | undefined;
  private unsent: News[] = [];
  /** Readers may hold figures that a feed has made stale, and are owed a snapshot once it is sound. */
  private areAnyMarked = false;

  constructor(
    private readonly served: { readonly instance: Instance; readonly firm: ServedFirm },
    private readonly config: Pick<ServerConfig, "heartbeat" | "maxConnections">,
    private readonly log: Log,
  ) {
    this.relay = new DeskRelay(served.firm);
  }

  /** @param grant For a client who may see only some books. */
  add(socket: WebSocket, grant?: Grant): void {
    const { config, readers } = this;
    if (readers.size >= Math.floor(SHARE_OF_CONNECTIONS * config.maxConnections)) {
      this.dismiss(socket, TRY_AGAIN_LATER, "Too many streams are open");
      return;
    }
    // What came before its snapshot is not for the newcomer.
    this.flush();
    const reader = new Reader(
      socket,
      () => this.snapshot(grant),
      (cause) => {
        this.log.warn(`A reader of the stream was dropped, because ${cause}`);
        this.dismiss(socket, TRY_AGAIN_LATER, "Too slow; connect again for a snapshot");
      },
    );
    readers.set(socket, { reader, grant });
    socket.on("close", () => this.remove(socket));
    this.subscription ??= this.subscribe();
    reader.startAfresh();
    void this.heartbeat(grant).then((heartbeat) => reader.beat(heartbeat));
  }

  close(): void {
    this.flush();
    for (const socket of this.readers.keys()) this.dismiss(socket, GOING_AWAY, "The monitor is stopping");
  }

  private async snapshot(grant: Grant | undefined): Promise<Buffer> {
    const { isMarked = false, ...contents } = await inquire(this.served.firm, SNAPSHOT, requestFor(grant));
    this.areAnyMarked ||= isMarked;
    return encode({ type: "snapshot", ...contents });
  }

  private async heartbeat(grant?: Grant): Promise<Buffer> {
    const heartbeat = await heartbeatOf(this.served.firm, this.served.instance, this.config.heartbeat, grant);
    if (!grant && this.areAnyMarked && heartbeat.outage === undefined && heartbeat.behind === undefined) {
      this.flush();
      this.areAnyMarked = false;
      this.pass({ events: [], needsSnapshot: true });
    }
    return encode(heartbeat);
  }

  /** The firm's heartbeat is needed even with no reader of it, as it says when the feeds are sound again. */
  private async beat(): Promise<void> {
    const ofFirm = this.heartbeat().then((heartbeat) => {
      for (const reader of this.firmReaders) reader.beat(heartbeat);
    });
    const ofDesks = this.desks.map(async ({ grant, readers }) => {
      const heartbeat = await this.heartbeat(grant);
      for (const reader of readers) reader.beat(heartbeat);
    });
    await Promise.all([ofFirm, ...ofDesks]);
  }

  private get firmReaders(): Reader[] {
    return [...this.readers.values()].flatMap(({ reader, grant }) => (grant ? [] : [reader]));
  }

  private get desks(): Desk[] {
    const desks = new Map<string, { grant: Grant; readers: Reader[] }>();
    for (const { reader, grant } of this.readers.values())
      if (grant) remembered(desks, keyOf(grant), () => ({ grant, readers: [] })).readers.push(reader);
    return [...desks.values()];
  }

  private subscribe(): Subscription {
    const { served, config } = this;
    const subscription = interval(config.heartbeat)
      .pipe(exhaustMap(() => this.beat()))
      .subscribe();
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
    this.areAnyMarked ||= news.some(({ isMarked }) => isMarked);
    this.pass({ events: news.flatMap((item) => item.events), needsSnapshot: news.some((item) => item.needsSnapshot) });
  }

  private pass(news: News): void {
    tell(this.firmReaders, news);
    this.relay.pass(news, this.desks);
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
