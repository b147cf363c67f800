import type { RiskEvent, SeriesKey } from "../../../../src/engine/events.js";
import { withOutage } from "../../../../src/figures/status.js";
import type { Heartbeat, StreamMessage } from "../../../http/stream/messages.js";
import { seriesId } from "../../series-id.js";
import { type Answers, type Api, Refused } from "./api.js";

/** Each counter goes up when whatever follows it should be read again. */
export interface Revisions {
  /** A new connection, or a new config. */
  snapshot: number;
  figures: number;
  /** An alert, or a heartbeat: other people's remarks and requests are not events, and have to be looked for. */
  workflow: number;
}

const REDRAW_EVERY_MS = 200;
const RETRY_MS = { first: 500, last: 5000 };
const MISSED_HEARTBEATS = 2.5;
const MIN_PATIENCE_MS = 3000;
const DEFAULT_HEARTBEAT_MS = 5000;

/** Follows the monitor's stream, keeps the latest figure of each series, and connects again for as long as it takes. */
export class Stream {
  state: "connecting" | "starting" | "live" | "lost" | "refused" = "connecting";
  caller: Answers["me"] | undefined;
  heartbeat: Heartbeat | undefined;
  lastBar: string | undefined;
  /** When the figures were last known to be current, on the browser's clock. */
  currentAtMs: number | undefined;
  readonly revisions: Revisions = { snapshot: 0, figures: 0, workflow: 0 };
  /** How often the reader has done something whose effect should show at once. */
  actions = 0;
  private figures = new Map<string, RiskEvent>();
  private socket: WebSocket | undefined;
  private retryMs = RETRY_MS.first;
  /** Of the next attempt, or of giving up on a silent socket. */
  private timer: number | undefined;
  private redraw: number | undefined;
  private onChange: (() => void) | undefined;

  constructor(readonly api: Api) {}

  /** Returns the function that stops it. */
  follow(onChange: () => void): () => void {
    this.onChange = onChange;
    this.connect();
    return () => {
      this.onChange = undefined;
      this.hangUp();
    };
  }

  /** A shard that is behind, or gone, sends no event to say that its figures are old. Only the heartbeat tells. */
  figure(key: SeriesKey): RiskEvent | undefined {
    const figure = this.figures.get(seriesId(key));
    const { outage, behind } = this.heartbeat ?? {};
    return figure && withOutage(figure, outage ?? behind?.find(({ portfolio }) => portfolio === key.portfolio)?.reason);
  }

  noteAction(): void {
    this.actions++;
    this.onChange?.();
  }

  private revise(...kinds: readonly (keyof Revisions)[]): void {
    for (const kind of kinds) this.revisions[kind]++;
    this.redraw ??= window.setTimeout(() => {
      this.redraw = undefined;
      this.onChange?.();
    }, REDRAW_EVERY_MS);
  }

  private async connect(): Promise<void> {
    try {
      // A WebSocket that is refused cannot tell a bad token from a dead server.
      this.caller = await this.api.get("me");
    } catch (error) {
      if (!(error instanceof Refused && error.status === 401)) return this.lose();
      this.state = "refused";
      return this.revise();
    }
    if (!this.onChange) return;
    this.socket = this.api.stream();
    this.socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    this.socket.onclose = () => this.lose();
    this.expectMore();
  }

  private receive(message: StreamMessage): void {
    if (message.type === "snapshot") {
      this.figures = new Map(message.figures.map((figure) => [seriesId(figure), figure]));
      [this.state, this.retryMs] = ["live", RETRY_MS.first];
      this.revise("snapshot", "figures", "workflow");
    } else if (message.type === "heartbeat") {
      [this.heartbeat, this.lastBar] = [message, message.lastBar ?? this.lastBar];
      if (this.state !== "live") this.state = "starting";
      this.revise("workflow");
    } else {
      for (const event of message.events) {
        if (event.type !== "risk") continue;
        this.figures.set(seriesId(event), event);
        if (!event.provisional) this.lastBar = event.time;
      }
      if (message.events.some(({ type }) => type === "alert")) this.revise("workflow");
      this.revise("figures");
    }
    if (this.state === "live") this.currentAtMs = Date.now();
    this.expectMore();
  }

  /** A cable that is pulled closes no socket. */
  private expectMore(): void {
    const patienceMs = MISSED_HEARTBEATS * (this.heartbeat?.everyMs ?? DEFAULT_HEARTBEAT_MS);
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.lose(), Math.max(MIN_PATIENCE_MS, patienceMs));
  }

  private lose(): void {
    this.hangUp();
    if (!this.onChange) return;
    this.state = "lost";
    this.revise();
    this.timer = window.setTimeout(() => this.connect(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, RETRY_MS.last);
  }

  private hangUp(): void {
    window.clearTimeout(this.timer);
    if (this.socket) Object.assign(this.socket, { onmessage: null, onclose: null }).close();
    this.socket = undefined;
  }
}
