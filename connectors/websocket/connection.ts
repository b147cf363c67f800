import WebSocket from "ws";
import type { WebSocketReadConfig } from "../../src/config/connectors.js";
import { messageOf } from "../../src/errors.js";
import { formatDuration } from "../../src/market/time.js";

const HANDSHAKE_TIMEOUT_MS = 10_000;
/** With this much unread, the socket is paused and the sender is slowed by TCP itself. */
const PAUSE_AT_BYTES = 1 << 20;
/** A frame up to this size is received, so that it can be skipped if oversized. A larger one ends the connection. */
const MAX_FRAME_BYTES = 64 << 20;

/** One attempt at a connection, from its handshake to its end. */
export class Connection {
  /** Resolves with whether the handshake succeeded. */
  readonly opened: Promise<boolean>;
  private readonly socket: WebSocket;
  private waiting: Buffer[] = [];
  private waitingBytes = 0;
  private isClosed = false;
  private wake = (): void => undefined;
  private fault: string | undefined;
  private hasFrameTooLarge = false;
  /** Time spent paused is the reader's doing, and is held against neither of these. */
  private heardMs = performance.now();
  private awaitsPong = false;

  constructor(
    private readonly config: WebSocketReadConfig,
    stopping: AbortSignal,
  ) {
    const socket = new WebSocket(config.url, {
      headers: config.headers,
      handshakeTimeout: HANDSHAKE_TIMEOUT_MS,
      maxPayload: MAX_FRAME_BYTES,
      perMessageDeflate: false,
      skipUTF8Validation: true,
    });
    this.socket = socket;
    const stop = (): void => this.end("the monitor is stopping");
    const pings = setInterval(() => this.ping(), config.pingEvery);
    const watchdog = setInterval(() => this.checkSilence(), Math.min(1000, config.reconnectAfter / 4));
    stopping.addEventListener("abort", stop);
    socket.on("message", (frame: Buffer) => this.receive(frame));
    socket.on("pong", () => {
      this.awaitsPong = false;
    });
    socket.on("error", (error) => {
      this.hasFrameTooLarge ||= "code" in error && error.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
      this.end(messageOf(error));
    });
    this.opened = new Promise((resolve) => {
      socket.once("open", () => {
        for (const message of [config.subscribe ?? []].flat()) this.send(message);
        resolve(true);
      });
      socket.once("close", (code, reason) => {
        clearInterval(pings);
        clearInterval(watchdog);
        stopping.removeEventListener("abort", stop);
        this.fault ??= `the server closed the connection (${[code, reason.toString().slice(0, 120)].join(" ").trim()})`;
        this.isClosed = true;
        this.wake();
        resolve(false);
      });
    });
  }

  /** Why it ended. */
  get cause(): string {
    return this.fault ?? "";
  }

  get wasOversized(): boolean {
    return this.hasFrameTooLarge;
  }

  send(message: unknown): void {
    this.socket.send(typeof message === "string" ? message : JSON.stringify(message));
  }

  end(cause: string): void {
    this.fault ??= cause;
    this.socket.terminate();
  }

  /** All that has arrived since the last time, until the connection has ended and nothing is left. */
  async *frames(): AsyncGenerator<Buffer[]> {
    while (this.waiting.length > 0 || !this.isClosed) {
      if (this.waiting.length === 0) {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
        continue;
      }
      const frames = this.waiting;
      [this.waiting, this.waitingBytes] = [[], 0];
      if (this.socket.isPaused) {
        [this.heardMs, this.awaitsPong] = [performance.now(), false];
        this.socket.resume();
      }
      yield frames;
    }
  }

  private receive(frame: Buffer): void {
    if (this.waiting.push(frame) === 1) {
      [this.heardMs, this.awaitsPong] = [performance.now(), false];
      this.wake();
    }
    // An empty frame still takes memory.
    this.waitingBytes += frame.length + 64;
    if (this.waitingBytes >= PAUSE_AT_BYTES) this.socket.pause();
  }

  private ping(): void {
    if (this.socket.readyState !== WebSocket.OPEN || this.waiting.length > 0) return;
    if (this.awaitsPong) this.end(`the server did not answer a ping within ${formatDuration(this.config.pingEvery)}`);
    else this.socket.ping();
    this.awaitsPong = true;
  }

  private checkSilence(): void {
    const { reconnectAfter } = this.config;
    if (this.waiting.length === 0 && performance.now() - this.heardMs > reconnectAfter)
      this.end(`no message came for ${formatDuration(reconnectAfter)}`);
  }
}
