import { concatMap, defer, endWith, map, type OperatorFunction, startWith } from "rxjs";
import type { Settings } from "../config/load.js";
import type { MarketSetup } from "../definition/market-setup.js";
import { setUpMarket } from "../definition/market-setup.js";
import { Engine } from "../engine/engine.js";
import type { MonitorEvent } from "../engine/events.js";
import { InputError } from "../errors.js";
import { runFit } from "../figures/refit.js";
import type { Bar } from "../market/bars/bar.js";
import type { FeedMessage } from "../market/feed.js";
import { isPossiblePrice, plainQuoting } from "../market/quoting.js";
import { fieldReader } from "../market/tick-codec.js";
import { type Rejection, TickBatch } from "../market/ticks.js";
import { formatTime } from "../market/time.js";
import { Sources, traitsOf } from "../pipeline/feeds/sources.js";
import { expandEach, oneAtATime, released, unacknowledged } from "../pipeline/flow.js";
import type { Arrival } from "../pipeline/input/arrivals.js";
import { closeBars, Intake, type Taken } from "../pipeline/input/intake.js";
import { HistoryTail } from "../pipeline/recovery/history-tail.js";
import { PAUSE, Stepper, type Submission, stepEngine } from "../pipeline/stepper.js";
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

/** Tells the caller's listener of the ticks that an intake rejects. */
export function rejectionListener({ onRejection }: BarOptions): (taken: Taken) => void {
  const warnedOf = new Set(["market_closed"]);
  const warn = ({ reason, raw }: Rejection): void => {
    if (!warnedOf.has(reason)) process.emitWarning(`Tailwatch rejects ticks as ${reason}, first ${raw.slice(0, 200)}`);
    warnedOf.add(reason);
  };
  return ({ closed }) => {
    for (const rejection of closed.rejections) (onRejection ?? warn)(rejection);
  };
}

/** Cleans ticks and closes bars by event time alone: a bar waits for a later tick, or for the ticks to end. */
export function toBars(settings: Settings, options: BarOptions = {}): OperatorFunction<Tick, Bar> {
  const { definition, rules } = checkedSettings(settings);
  const [source, partition] = ["ticks", 0];
  return (ticks$) =>
    defer(() => {
      const sources = new Sources(traitsOf([{ name: source }]));
      const intake = new Intake({ definition, rules, sources, isLive: false, onTaken: rejectionListener(options) });
      const read = fieldReader();
      const messageOf = (tick: Tick): FeedMessage => {
        const batch = new TickBatch();
        read(tick, batch);
        return { kind: "batch", source, partition, batch, backlog: true };
      };
      const connected: FeedMessage = { kind: "connected", source, partitions: [partition] };
      const ended: FeedMessage = { kind: "ended", source, partition };
      return ticks$.pipe(
        map(messageOf),
        startWith(connected),
        endWith(ended),
        map((message): Arrival => ({ kind: "ticks", message })),
        unacknowledged(),
        closeBars(intake),
        concatMap(({ value: { closed } }) => closed.bars),
      );
    });
}

/** How `fromSources` tells `toEvents` of the bars of the history. */
export interface MarkedBar extends Bar {
  readonly history?: "earlier" | "last";
}

/** A caller's own bars have passed no tick rules. */
function checkBar({ grid, quotings }: MarketSetup, { startMs, endMs, day, symbols, prices }: Bar): void {
  const name = `The bar that ends at ${formatTime(finite("A bar's endMs", endMs))}`;
  const span = grid.spanFrom(endMs - 1);
  if (span.startMs !== startMs || span.endMs !== endMs || span.day !== day)
    throw new InputError(`${name} is not one of the config's bars`);
  for (const [i, symbol] of symbols.entries()) {
    const price = prices[i];
    if (!Number.isFinite(price) || !isPossiblePrice(quotings.get(symbol) ?? plainQuoting(grid.main), price))
      throw new InputError(`${name} has ${price} for the price of ${symbol}`);
  }
}

/** Runs bars through an engine of its own. Fits run in the caller's thread, so nothing queues behind them. */
export function toEvents(settings: Settings): OperatorFunction<Bar, MonitorEvent> {
  const { definition } = checkedSettings(settings);
  return (bars$) =>
    defer(() => {
      const stepper = new Stepper(new Engine(definition), runFit);
      const setup = setUpMarket(definition);
      const tail = new HistoryTail(definition);
      let isWarming = false;
      let lastBarMs = Number.NEGATIVE_INFINITY;
      function* endOfHistory(): Generator<Submission> {
        for (const input of tail.end()) yield { input, atMs: input.bar.endMs };
        if (isWarming) yield { input: { kind: "start" }, atMs: lastBarMs };
        isWarming = false;
      }
      function* inputsOf(bar: MarkedBar): Generator<Submission> {
        checkBar(setup, bar);
        if (bar.endMs <= lastBarMs)
          throw new InputError(`The bar that ends at ${formatTime(bar.endMs)} is out of order`);
        // The history's last bar may have been filtered out on the way.
        if (!bar.history) yield* endOfHistory();
        isWarming = bar.history !== undefined;
        lastBarMs = bar.endMs;
        if (isWarming) for (const input of tail.add(bar)) yield { input, atMs: input.bar.endMs };
        else yield { input: { kind: "bar", bar, isHistory: false }, atMs: bar.endMs };
        if (bar.history === "last") yield* endOfHistory();
      }
      return bars$.pipe(
        map(inputsOf),
        endWith(endOfHistory()),
        unacknowledged(),
        oneAtATime(),
        expandEach((inputs) => inputs),
        stepEngine(stepper),
        released(),
        concatMap((step) => (step === PAUSE ? [] : step.events)),
      );
    });
}
