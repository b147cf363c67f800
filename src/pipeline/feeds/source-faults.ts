import type { Lapse } from "../../engine/inputs.js";
import type { FollowedMarket } from "../../engine/queries/reports.js";
import type { Severity } from "../../limits/limit.js";
import type { Clock, TickRules } from "../../market/bars/bar-builder.js";
import { formatDuration } from "../../market/time.js";
import { formatLag, lagAt, maxLagOf, ORDINARY_LAG_MS } from "./lag.js";
import type { SourceProgress } from "./source-progress.js";
import type { Sources } from "./sources.js";

/** Something wrong with the feeds. */
export interface Fault {
  /** The same for as long as it lasts. */
  readonly key: string;
  readonly message: string;
  /** Absent while it may be too brief to alert anyone. */
  readonly severity?: Severity;
  /** Absent while it makes no figure stale. */
  readonly lapse?: Lapse;
}

export interface Moment {
  readonly nowMs: number;
  readonly clock: Clock;
  readonly rules: TickRules;
  readonly market: FollowedMarket;
  isAlerted(key: string): boolean;
}

/** A lag that has been alerted must fall to this share of `maxLag`, or one that hovers there would flap. */
const RECOVERED_SHARE = 0.8;
const BRIEF_BACKLOG_MS = 5000;

/** Which sources are down or behind, and whose figures that makes stale. */
export function sourceFaults(sources: Sources, moment: Moment): Fault[] {
  const found = sources.all.flatMap((source) => {
    const fault = source.isConnected ? behind(source, moment) : down(source, moment);
    return fault ? [{ source, ...fault }] : [];
  });
  const isSound = (name: string): boolean =>
    sources.named(name)?.isConnected === true && !found.some(({ source }) => source.traits.name === name);
  return found.map(({ source, isStale, ...fault }): Fault => {
    if (!isStale) return fault;
    const { name, brings, portfolios } = source.traits;
    const lapse = { reason: fault.message, source: name };
    const holdsBars = source.isConnected && (brings === "ticks" || source.backlogSinceMs !== undefined);
    const isAlone = sources.areAllAwaited || sources.ofTicks.every((other) => other === source || !other.isConnected);
    if (holdsBars ? !sources.passedOver.has(name) : brings === "ticks" && isAlone) return { ...fault, lapse };
    if (brings === "fills") return { ...fault, lapse: { ...lapse, portfolios } };
    const symbols = [...moment.market.symbols].map(({ symbol }) => symbol);
    return {
      ...fault,
      lapse: { ...lapse, symbols: symbols.filter((one) => sources.symbols.reliesOn(name, one, isSound)) },
    };
  });
}

/** Against the wall clock. Undefined until the source has shown an event time. */
export function lagOf(source: SourceProgress, { nowMs, rules, market: { grid } }: Moment): number | undefined {
  const isOfBatches = source.traits.brings === "fills" && source.backlogSinceMs === undefined;
  if (isOfBatches) return source.lastingDelayMs(nowMs, rules.idleTimeoutMs, maxLagOf(rules, grid.barMs));
  const timeMs = source.eventTimeMs(nowMs, rules.idleTimeoutMs);
  return timeMs === undefined ? undefined : lagAt(nowMs, timeMs, grid.calendars);
}

type Finding = Omit<Fault, "lapse"> & { readonly isStale: boolean };

function down(source: SourceProgress, { nowMs, rules }: Moment): Finding | undefined {
  const { name, brings } = source.traits;
  const { state, cause = "it has not connected yet", sinceMs } = source.connection;
  const key = `source ${name}`;
  const isLasting = nowMs - sinceMs >= rules.idleTimeoutMs;
  // Any number of fills may be waiting in it, and no figure's age would show that.
  const hidesFills = brings === "fills" && source.mayHoldUnread;
  if (state === "connecting" && !isLasting)
    return hidesFills ? { key, message: `Source ${name} has not been read yet`, isStale: true } : undefined;
  return {
    key,
    message: `Source ${name} is down: ${cause}`,
    severity: isLasting ? "critical" : "warning",
    isStale: isLasting || hidesFills,
  };
}

function behind(source: SourceProgress, moment: Moment): Finding | undefined {
  const { nowMs, clock, rules, market } = moment;
  const { name, brings } = source.traits;
  const key = `lag ${name}`;
  const maxLagMs = maxLagOf(rules, market.grid.barMs);
  const lagMs = clock === "live" ? lagOf(source, moment) : undefined;
  const { backlogSinceMs } = source;
  if (backlogSinceMs === undefined) {
    if (lagMs === undefined || lagMs <= maxLagMs * (moment.isAlerted(key) ? RECOVERED_SHARE : 1)) return undefined;
    const message = `Source ${name} is behind: its ${brings} come ${formatLag(lagMs)} late, and maxLag is ${formatDuration(maxLagMs)}`;
    return { key, message, severity: "critical", isStale: true };
  }
  // A busy topic, or one that is written in transactions, nearly always has something more.
  if (lagMs !== undefined && lagMs <= Math.min(maxLagMs, ORDINARY_LAG_MS)) return undefined;
  const isLasting = nowMs - backlogSinceMs >= BRIEF_BACKLOG_MS || (brings === "ticks" && (lagMs ?? 0) > maxLagMs);
  if (!isLasting && !source.isCatchingUp && !moment.isAlerted(key)) return undefined;
  const message = `Source ${name} is behind: it has a backlog${lagMs === undefined ? "" : ` of ${formatLag(lagMs)}`}`;
  return { key, message, severity: isLasting || moment.isAlerted(key) ? "critical" : undefined, isStale: true };
}
