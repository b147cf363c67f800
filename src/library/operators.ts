import { concatMap, concatWith, defer, type OperatorFunction } from "rxjs";
import type { Settings } from "../config/load.js";
import { setUpMarket } from "../definition/market-setup.js";
import { Engine } from "../engine/engine.js";
import type { MonitorEvent } from "../engine/events.js";
import { InputError } from "../errors.js";
import { runFit } from "../figures/refit.js";
import type { Bar } from "../market/bars/bar.js";
import { BarBuilder, type ClosedBars } from "../market/bars/bar-builder.js";
import type { FeedMessage } from "../market/feed.js";
import type { Market } from "../market/market.js";
import { fieldReader } from "../market/tick-codec.js";
import { type Rejection, TickBatch } from "../market/ticks.js";
import { formatTime } from "../market/time.js";
import { checkedSettings, finite } from "./arguments.js";

/** As on a feed: `bid` and `ask` may replace `price`, and `time` is ISO 8601 or an epoch in s, ms, µs or ns. */
export interface Tick {
  readonly symbol: string;
  readonly time: string | number;
  readonly price?: number | string;
  readonly bid?: number | string;
  readonly ask?: number | string;
  readonly id?: string | number;
}

export interface BarOptions {
  /** Hears of each tick that is not used. By default the first for each reason is a process warning. */
  readonly onRejection?: (rejection: Rejection) => void;
}

/** Hands a harvest's rejections to the listener, and returns its bars. */
export function reaper({ onRejection }: BarOptions): (closed: ClosedBars) => Bar[] {
  const warnedOf = new Set(["market_closed"]);
  const warn = ({ reason, raw }: Rejection): void => {
    if (!warnedOf.has(reason)) process.emitWarning(`Tailwatch rejects ticks as ${reason}, first ${raw.slice(0, 200)}`);
    warnedOf.add(reason);
  };
  return ({ bars, rejections }) => {
    for (const rejection of rejections) (onRejection ?? warn)(rejection);
    return bars;
  };
}

/** Cleans ticks and closes bars by event time alone: a bar waits for a later tick, or for the ticks to end. */
export function toBars(settings: Settings, options: BarOptions = {}): OperatorFunction<Tick, Bar> {
  const { definition, rules } = checkedSettings(settings);
  const [source, partition] = ["ticks", 0];
  return (ticks$) =>
    defer(() => {
      const builder = new BarBuilder({ ...rules, ...setUpMarket(definition) }, [source]);
      const [read, reap] = [fieldReader(), reaper(options)];
      const accept = (message: FeedMessage): Bar[] => reap(builder.accept(message, Number.POSITIVE_INFINITY));
      accept({ kind: "connected", source, partitions: [partition] });
      return ticks$.pipe(
        concatMap((tick) => {
          const batch = new TickBatch();
          read(tick, batch);
          return accept({ kind: "batch", source, partition, batch, backlog: true });
        }),
        concatWith(defer(() => accept({ kind: "ended", source, partition }))),
      );
    });
}

/** How `fromSources` tells `toEvents` of the bars that only warm the models. */
export interface MarkedBar extends Bar {
  readonly history?: "earlier" | "last";
}

/** A caller's own bars have passed no tick rules. */
function checkBar(market: Market, { startMs, endMs, day, symbols, prices }: Bar): void {
  const name = `The bar that ends at ${formatTime(finite("A bar's endMs", endMs))}`;
  const span = market.grid.spanFrom(endMs - 1);
  if (span.startMs !== startMs || span.endMs !== endMs || span.day !== day)
    throw new InputError(`${name} is not one of the config's bars`);
  for (const [i, symbol] of symbols.entries()) {
    const price = prices[i];
    if (!Number.isFinite(price) || !market.peek(symbol).moveKind.admits(price))
      throw new InputError(`${name} has ${price} for the price of ${symbol}`);
  }
}

/** Runs bars through an engine of its own. Fits run in the caller's thread, so nothing queues behind them. */
export function toEvents(settings: Settings): OperatorFunction<Bar, MonitorEvent> {
  const { definition } = checkedSettings(settings);
  return (bars$) =>
    defer(() => {
      const engine = new Engine(definition);
      let lastMs = Number.NEGATIVE_INFINITY;
      let isWarming = false;
      const start = (): readonly MonitorEvent[] => {
        isWarming = false;
        return engine.apply({ kind: "start" }, lastMs).events;
      };
      return bars$.pipe(
        concatMap((bar: MarkedBar) => {
          checkBar(engine.parts.market, bar);
          if (bar.endMs <= lastMs)
            throw new InputError(`The bar that ends at ${formatTime(bar.endMs)} is out of order`);
          // The history's last bar may have been filtered out on the way.
          const opening = isWarming && !bar.history ? start() : [];
          isWarming = bar.history !== undefined;
          lastMs = bar.endMs;
          const finish = engine.beginBar({ kind: "bar", bar, isHistory: isWarming }, bar.endMs);
          const fits = engine.parts.models.runners.flatMap((runner) =>
            runner.isFitDue && runner.progress.pending ? [[runner, runFit(runner.progress.pending)] as const] : [],
          );
          const { events } = finish(new Map(fits));
          return bar.history === "last" ? start() : [...opening, ...events];
        }),
        concatWith(defer(() => (isWarming ? start() : []))),
      );
    });
}
