import WebSocket from "ws";
import type { WebSocketReadConfig } from "../../src/config/connectors.js";
import { formatDuration } from "../../src/market/time.js";
import type { Line } from "./line.js";
import { watchLiveness } from "./liveness.js";

const HANDSHAKE_TIMEOUT_MS = 10_000;
const GOODBYE_TIMEOUT_MS = 250;
/** How long a connection that is being replaced may be silent before it is cut. */
const DRAIN_TIMEOUT_MS = 1000;
const NORMAL_CLOSURE = 1000;
/** With this much unread, the socket is paused and the sender is slowed by TCP itself. */
const PAUSE_AT_BYTES = 1 << 20;
/** An empty frame still takes memory. */
const FRAME_OVERHEAD_BYTES = 128;
/** A frame up to this size is received, so that it can be skipped if oversized. A larger one ends the connection. */
const MAX_FRAME_BYTES = 64 << 20;

/** The frames that one read of the socket brought. */
interface Arrival {
  readonly frames: Buffer[];
  readonly arrivedMs: number;
}

/** Shows each of some frames to `read`, in order. */
export type Frames = (read: (frame: Buffer) => void) => void;

/** One attempt at a connection, from its handshake to its end. */
export class Connection implements Line {
  /** Resolves with whether the handshake succeeded. */
  readonly opened: Promise<boolean>;
  /** Resolves if the protocol asks for another connection in this one's place. */
  readonly renewal: Promise<void>;
  arrivedMs = 0;
  isClosed = false;
  /** On the monotonic clock. */
  acceptedMs: number | undefined;
  /** Why it ended, which may quote the server and so a secret. */
  cause = "";
  hadFrameTooLarge = false;
  private readonly socket: WebSocket;
  private liveness: ReturnType<typeof watchLiveness> | undefined;
  private answerDeadline: NodeJS.Timeout | undefined;
  private waiting: Arrival[] = [];
  private arriving: Arrival | undefined;
  private waitingBytes = 0;
  private isStandingBy = false;
  private renewalTimer: NodeJS.Timeout | undefined;
  /** The latest id of each stream, on this connection and on those that it replaced. */
  private readonly latestIds = new Map<unknown, number>();
  private inheritedIds: ReadonlyMap<unknown, number> = new Map();
  private askForRenewal = (): void => undefined;
  private wake = (): void => undefined;

  constructor(config: WebSocketReadConfig, stopping: AbortSignal) {
    const socket = new WebSocket(config.url, {
      headers: config.headers,
      handshakeTimeout: HANDSHAKE_TIMEOUT_MS,
      maxPayload: MAX_FRAME_BYTES,
      perMessageDeflate: false,
      skipUTF8Validation: true,
    });
    this.socket = socket;
    const stop = (): void => {
      socket.close(NORMAL_CLOSURE);
      setTimeout(() => socket.terminate(), GOODBYE_TIMEOUT_MS).unref();
    };
    stopping.addEventListener("abort", stop);
    socket.on("message", (bytes: Buffer) => this.receive(bytes));
    socket.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      this.hadFrameTooLarge ||= code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
      // When every address of a host fails, the error has only a code.
      this.end(message || `connect ${code}`);
    });
    this.renewal = new Promise((resolve) => {
      this.askForRenewal = resolve;
    });
    this.opened = new Promise((resolve) => {
      socket.once("open", () => {
        const unanswered = `the subscription was not confirmed within ${formatDuration(config.pingEvery)}`;
        this.answerDeadline = setTimeout(() => this.end(unanswered), config.pingEvery);
        this.liveness = watchLiveness(socket, config, (cause) => this.end(cause));
        resolve(true);
      });
      socket.once("close", (code, reason) => {
        clearTimeout(this.answerDeadline);
        clearTimeout(this.renewalTimer);
        stopping.removeEventListener("abort", stop);
        this.cause ||= `the server closed the connection (${`${code} ${reason}`.trim()})`;
        this.isClosed = true;
        this.wake();
        resolve(false);
      });
    });
  }

  send(message: unknown): void {
    this.socket.send(typeof message === "string" ? message : JSON.stringify(message));
  }

  sendLater(message: unknown, delayMs: number): void {
    // ws drops what is sent on a socket that has closed.
    setTimeout(() => this.send(message), delayMs).unref();
  }

  accept(): void {
    clearTimeout(this.answerDeadline);
    this.acceptedMs ??= performance.now();
  }

  refuse(...reason: unknown[]): void {
    const parts = reason.filter((part) => typeof part === "string" || typeof part === "number");
    // This says more than the hanging up that may already have followed it.
    this.cause = `the venue refused: ${parts.join(": ") || "no reason given"}`;
    this.socket.terminate();
  }

  renew(delayMs: number = 0): void {
    clearTimeout(this.renewalTimer);
    if (delayMs === 0) this.askForRenewal();
    else this.renewalTimer = setTimeout(this.askForRenewal, delayMs).unref();
  }

  isNew(stream: unknown, id: unknown): boolean {
    if (this.isStandingBy) return false;
    if (typeof id !== "number") return true;
    if (id <= (this.inheritedIds.get(stream) ?? Number.NEGATIVE_INFINITY)) return false;
    this.latestIds.set(stream, id);
    return true;
  }

  /** Nothing is new until it takes over. */
  standBy(): void {
    this.isStandingBy = true;
  }

  takeOver(old: Connection): void {
    this.isStandingBy = false;
    this.inheritedIds = new Map([...old.inheritedIds, ...old.latestIds]);
  }

  /** Says goodbye. The server answers after all that it has sent, so that is still read. */
  leave(): void {
    if (this.isClosed) return;
    const { socket } = this;
    const cut = setTimeout(() => (socket.isPaused ? cut.refresh() : socket.terminate()), DRAIN_TIMEOUT_MS);
    socket.on("message", () => cut.refresh()).once("close", () => clearTimeout(cut));
    socket.close(NORMAL_CLOSURE);
  }

  /** Yields all that has arrived since the last time, until the connection has ended and nothing is left. */
  async *frames(): AsyncGenerator<Frames> {
    while (this.waiting.length > 0 || !this.isClosed) {
      if (this.waiting.length === 0) {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
        continue;
      }
      const arrivals = this.waiting;
      [this.waiting, this.waitingBytes, this.arriving] = [[], 0, undefined];
      if (this.socket.isPaused && !this.isClosed) {
        this.liveness?.forgive();
        this.socket.resume();
      }
      yield (read) => {
        for (const { frames, arrivedMs } of arrivals) {
          this.arrivedMs = arrivedMs;
          for (const frame of frames) read(frame);
        }
      };
    }
  }

  /** ws gives out the frames of one read without a break, so the clock is read once for them all. */
  private beginArrival(): Arrival {
    const arrival: Arrival = { frames: [], arrivedMs: Date.now() };
    queueMicrotask(() => {
      this.arriving = undefined;
    });
    this.liveness?.forgive();
    if (this.waiting.push(arrival) === 1) this.wake();
    return arrival;
  }

  private receive(bytes: Buffer): void {
    this.arriving ??= this.beginArrival();
    this.arriving.frames.push(bytes);
    this.waitingBytes += bytes.length + FRAME_OVERHEAD_BYTES;
    if (this.waitingBytes >= PAUSE_AT_BYTES) this.socket.pause();
  }

  private end(cause: string): void {
    this.cause ||= cause;
    this.socket.terminate();
  }
}
