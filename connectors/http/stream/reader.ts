import type { WebSocket } from "ws";
import type { MonitorEvent } from "../../../src/engine/events.js";
import { idOf } from "../../../src/limits/alert.js";
import type { News } from "../../../src/pipeline/access.js";
import { eventsMessage } from "./messages.js";

const MAX_UNSENT_BYTES = 1 << 20;
export const MAX_HELD_ALERTS = 10_000;
const MAX_UNANSWERED_PINGS = 6;

export function tell(readers: readonly Reader[], { events, needsSnapshot }: News): void {
  const message = readers.length > 0 && events.length > 0 ? eventsMessage(events, 0) : undefined;
  for (const reader of readers) {
    if (message) reader.deliver(events, message);
    if (needsSnapshot) reader.startAfresh();
  }
}

/** One client. While it is behind, it is owed every alert but only the latest figure and outcome of each series. */
export class Reader {
  /** In order of arrival. An alert is its own key, so nothing replaces it. */
  private readonly held = new Map<string | MonitorEvent, MonitorEvent>();
  private heldAlerts = 0;
  private skipped = 0;
  private unansweredPings = 0;
  private wantsAnother = false;
  private snapshotIs: "due" | "coming" | "sent" | "refused" = "due";

  /** @param snapshot Rejects until the monitor has started, and while a shard is missing. */
  constructor(
    private readonly socket: WebSocket,
    private readonly snapshot: () => Promise<Buffer>,
    private readonly drop: (cause: string) => void,
  ) {
    socket.on("pong", () => {
      this.unansweredPings = 0;
    });
    socket.on("ping", (data) => {
      if (!this.isBehind) socket.pong(data);
    });
  }

  /** @param message The same events, encoded once for all readers. */
  deliver(events: readonly MonitorEvent[], message: Buffer): void {
    this.catchUp();
    if (this.isBehind || this.snapshotIs === "coming") this.hold(events);
    else this.send(message);
  }

  startAfresh(): void {
    this.wantsAnother = this.snapshotIs === "coming";
    if (!this.wantsAnother) this.snapshotIs = "due";
    this.catchUp();
  }

  /** A ping waits behind all that was sent before it, so its answer shows that the client is reading. */
  beat(heartbeat: Buffer): void {
    if (++this.unansweredPings > MAX_UNANSWERED_PINGS) {
      this.drop("it has stopped reading");
      return;
    }
    if (this.snapshotIs === "refused") this.snapshotIs = "due";
    this.catchUp();
    if (!this.isBehind) this.send(heartbeat);
    this.socket.ping();
  }

  private get isBehind(): boolean {
    return this.socket.bufferedAmount > MAX_UNSENT_BYTES;
  }

  private hold(events: readonly MonitorEvent[]): void {
    for (const event of events) {
      const key =
        event.type === "alert"
          ? event
          : idOf(event.type, event.portfolio, event.model, event.confidence, event.horizon);
      if (event.type === "alert") this.heldAlerts++;
      if (this.held.delete(key)) this.skipped++;
      this.held.set(key, event);
    }
    if (this.heldAlerts > MAX_HELD_ALERTS) this.drop("too many alerts are waiting for it");
  }

  private catchUp(): void {
    if (this.isBehind || this.snapshotIs === "coming" || this.socket.readyState !== this.socket.OPEN) return;
    if (this.held.size > 0) {
      this.send(eventsMessage([...this.held.values()], this.skipped));
      this.held.clear();
      [this.heldAlerts, this.skipped] = [0, 0];
    }
    if (this.snapshotIs === "due") void this.sendSnapshot();
  }

  /** Events wait for it. Some may be older than it, but the last of each series and incident is always the latest. */
  private async sendSnapshot(): Promise<void> {
    [this.snapshotIs, this.wantsAnother] = ["coming", false];
    const snapshot = await this.snapshot().catch(() => undefined);
    this.snapshotIs = this.wantsAnother ? "due" : snapshot ? "sent" : "refused";
    if (snapshot) this.send(snapshot);
    this.catchUp();
  }

  private send(message: Buffer): void {
    this.socket.send(message, { binary: false }, () => this.catchUp());
  }
}
