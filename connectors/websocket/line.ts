import type { Codec } from "../../src/market/feed.js";

/** An open connection, as a feed's protocol sees it. */
export interface Line {
  /** When the frame being read came off the socket, on the wall clock. */
  readonly arrivedMs: number;
  send(message: unknown): void;
  /** Unless the connection has ended by then. */
  sendLater(message: unknown, delayMs: number): void;
  /** The subscription stands, so the source counts as connected. */
  accept(): void;
  /** Ends the connection, giving those parts of the server's reason that are text or numbers. */
  refuse(...reason: unknown[]): void;
  /** The server is going to end this connection, so another is to take its place, now or after the delay. */
  renew(delayMs?: number): void;
  /** False for what the connection before this one has brought already. The ids of one stream must rise. */
  isNew(stream: unknown, id: unknown): boolean;
}

/** Opens the exchange on each new connection, and returns the reader of that connection's frames. */
export type Protocol<Batch> = (line: Line) => Codec<Batch>;
