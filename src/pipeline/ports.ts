import type { Observable } from "rxjs";
import type { FeedMessage } from "../market/feed.js";
import type { Parcel } from "./parcel.js";

export interface Source {
  readonly name: string;
  /**
   * Connects, and reconnects, until `signal` aborts. Each partition has at most one parcel of ticks out at a time.
   * A partition that is far ahead of the rest may have its parcel held for long, and the rest must keep flowing.
   */
  open(signal?: AbortSignal): Observable<Parcel<FeedMessage>>;
}

/** Takes records in order, one `write` at a time. A `write` that rejects is tried again with the same records. */
export interface Sink<T extends object> {
  readonly name: string;
  write(records: readonly T[]): Promise<void>;
  close(): Promise<void>;
}

/** The part of pino's interface that Tailwatch uses. */
export type Log = Record<"debug" | "info" | "warn" | "error", (message: string) => void>;
