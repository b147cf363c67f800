import type { AlertmanagerSinkConfig } from "../../src/config/sinks.js";
import type { Alert } from "../../src/limits/alert.js";
import { formatTime, MINUTE_MS } from "../../src/market/time.js";
import { annotationsOf, type Fields, labelsOf } from "./wording.js";

/** One alert as Alertmanager counts them: an incident at one severity. Its times are on the wall clock. */
export interface Posting {
  readonly labels: Fields;
  readonly startsMs: number;
  annotations: Fields;
  /** When a replica first took it. */
  acceptedMs?: number;
  /** What it will say on resolving. Set once the incident has moved on, though it may still be held. */
  outcome?: string;
  resolvedMs?: number;
}

export interface PostableAlert {
  readonly labels: Fields;
  readonly annotations: Fields;
  readonly startsAt: string;
  readonly endsAt: string;
}

const REPEAT_RESOLVED_MS = 5 * MINUTE_MS;

/** What every replica should know: the open incidents, and those that have lately ended. */
export class Board {
  /** By their labels. */
  private readonly postings = new Map<string, Posting>();
  private readonly open = new Map<string, { posting: Posting; isEscalated: boolean }>();

  constructor(private readonly config: Pick<AlertmanagerSinkConfig, "labels" | "holdFor" | "expireAfter">) {}

  enter(alert: Alert, nowMs: number): void {
    const before = this.open.get(alert.incident);
    const isEscalated = alert.escalated ?? before?.isEscalated ?? false;
    if (alert.state === "resolved") {
      this.open.delete(alert.incident);
      const posting = before?.posting ?? this.postingFor(alert, isEscalated, nowMs);
      posting.outcome = alert.message;
      // It fired before a restart, so it must not be shown as firing anew.
      if (!before) resolve(posting, nowMs);
      return;
    }
    const posting = this.postingFor(alert, isEscalated, nowMs);
    posting.annotations = annotationsOf(alert);
    posting.outcome = undefined;
    this.open.set(alert.incident, { posting, isEscalated });
    if (!before || before.posting === posting) return;
    before.posting.outcome = `Still open, and now: ${alert.message}`;
    // A warning need not be held once a breach has taken its place.
    if (before.posting.labels.severity === "warning") resolve(before.posting, nowMs);
  }

  /** Resolves what has been held long enough, and forgets what was resolved long ago. */
  current(nowMs: number): Posting[] {
    for (const [key, posting] of this.postings) {
      const { outcome, acceptedMs, resolvedMs } = posting;
      if (outcome === undefined || acceptedMs === undefined) continue;
      if (resolvedMs === undefined) {
        if (nowMs - acceptedMs >= this.config.holdFor) resolve(posting, nowMs);
      } else if (nowMs - resolvedMs > REPEAT_RESOLVED_MS) this.postings.delete(key);
    }
    return [...this.postings.values()];
  }

  postable({ labels, annotations, startsMs, resolvedMs }: Posting, nowMs: number): PostableAlert {
    return {
      labels: { ...this.config.labels, ...labels },
      annotations,
      startsAt: formatTime(startsMs),
      endsAt: formatTime(resolvedMs ?? nowMs + this.config.expireAfter),
    };
  }

  private postingFor(alert: Alert, isEscalated: boolean, nowMs: number): Posting {
    const labels = labelsOf(alert, isEscalated);
    const key = JSON.stringify(labels);
    const known = this.postings.get(key);
    if (known && known.resolvedMs === undefined) return known;
    const posting = { labels, startsMs: nowMs, annotations: annotationsOf(alert) };
    this.postings.set(key, posting);
    return posting;
  }
}

function resolve(posting: Posting, nowMs: number): void {
  // Alertmanager refuses an alert that ends before it starts, as it would if the clock were set back.
  posting.resolvedMs = Math.max(nowMs, posting.startsMs);
  posting.annotations = { ...posting.annotations, summary: posting.outcome };
}
