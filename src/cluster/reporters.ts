import { setUpMarket } from "../definition/market-setup.js";
import { BarBuilder, type BuilderState, type ClosedBars } from "../market/bars/bar-builder.js";
import { type PartitionState, Partitions, type PartitionsState } from "../market/bars/partitions.js";
import type { Batched } from "../market/feed.js";
import type { TickBatch } from "../market/ticks.js";
import { checkedAt, noteFills } from "../pipeline/input/waiting-trades.js";
import type { TradeMessage } from "../portfolio/trade-codec.js";
import { type Report, type Setup, sourceOf } from "./records.js";

export type Findings = ClosedBars & Pick<Report, "timeMs" | "closedMs" | "hasBacklog" | "idleMs" | "trades" | "readMs">;

/** Turns what each fetch of one partition brings into what there is to report. */
export interface Reporter<Batch, State> {
  /** @param elapsedMs How long the fetch waited, which counts as quiet if it brought nothing. */
  take(message: Batched<Batch>, elapsedMs: number, nowMs: number): Findings;
  /** The partition's event time. */
  timeMs(): number;
  save(): State;
}

export type Place = Pick<Batched, "source" | "partition">;

function progressOf(partitions: Partitions, own: PartitionState): Pick<Findings, "timeMs" | "hasBacklog" | "idleMs"> {
  const idleMs = partitions.isIdle(own) ? own.quietMs : undefined;
  return { timeMs: own.timeMs, hasBacklog: own.status === "backlog", idleMs };
}

/** A tick is judged late by its own partition's time. */
export function tickReporter(
  { definition, rules }: Setup,
  place: Place,
  state: BuilderState,
): Reporter<TickBatch, BuilderState> {
  const builder = new BarBuilder({ ...rules, ...setUpMarket(definition), keepsTimes: true }, [place.source], state);
  const { partitions } = builder;
  partitions.note({ kind: "connected", source: place.source, partitions: [place.partition] });
  const own = partitions.get(place);
  // Only the merger knows whether the other partitions are quiet too, so here time never runs on by the wall clock.
  const wait = (elapsedMs: number, nowMs: number): ClosedBars => {
    builder.gateMs = own.timeMs;
    return builder.wait(elapsedMs, nowMs);
  };
  return {
    take(message, elapsedMs, nowMs): Findings {
      const isEmpty = message.batch.length === 0;
      const wasIdle = isEmpty && partitions.isIdle(own);
      builder.gateMs = isEmpty ? own.timeMs : Number.POSITIVE_INFINITY;
      // The last closes the bars that are passed by a held tick, which idleness has just let go.
      const batches = [builder.accept(message, nowMs), wait(isEmpty ? elapsedMs : 0, nowMs), wait(0, nowMs)];
      const unfinished = partitions.isIdle(own) && !wasIdle ? builder.open.soFar() : [];
      return {
        ...progressOf(partitions, own),
        readMs: nowMs,
        closedMs: builder.open.state.closedThroughMs,
        bars: [...batches.flatMap(({ bars }) => bars), ...unfinished],
        trades: [],
        rejections: batches.flatMap(({ rejections }) => rejections),
        latestUsedMs: Math.max(...batches.map(({ latestUsedMs }) => latestUsedMs)),
      };
    },
    timeMs: () => own.timeMs,
    save: () => builder.save(),
  };
}

export function fillReporter(
  { rules }: Setup,
  place: Place,
  state: PartitionsState | undefined,
): Reporter<TradeMessage[], PartitionsState> {
  const partitions = new Partitions([place.source], rules.idleTimeoutMs, state);
  partitions.note({ kind: "connected", source: place.source, partitions: [place.partition] });
  const own = partitions.get(place);
  return {
    take(message, elapsedMs, nowMs): Findings {
      const trades = message.batch.map((fill) => ({
        ...fill,
        source: sourceOf(place.source),
        trade: checkedAt(nowMs, fill.trade),
      }));
      if (!noteFills(partitions, message, trades)) partitions.wait(elapsedMs);
      return {
        ...progressOf(partitions, own),
        readMs: nowMs,
        bars: [],
        trades,
        rejections: [],
        latestUsedMs: Number.NEGATIVE_INFINITY,
      };
    },
    timeMs: () => own.timeMs,
    save: () => partitions.state,
  };
}
