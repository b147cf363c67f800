import { EMPTY, tap } from "rxjs";
import type { Definition } from "../../definition/definition.js";
import { messageOf } from "../../errors.js";
import type { Bar } from "../../market/bars/bar.js";
import { startingAfter, type TickRules } from "../../market/bars/bar-builder.js";
import { formatTime } from "../../market/time.js";
import { drain, mapEach, shareEventLoop } from "../flow.js";
import { pastBarsOf } from "../input/bars.js";
import type { Taken } from "../input/intake.js";
import type { Fitter, Log, Recovery, Source } from "../ports.js";
import { type Beginning, recover } from "./recover.js";
import type { StartUp } from "./start-up.js";
import { warmUp } from "./warm-up.js";

export interface Origins {
  readonly definition: Definition;
  readonly rules: TickRules;
  readonly sources: readonly Source[];
  /**
   * Opened to warm up an empty store, or to fill in what a lossy source sent while the monitor was down.
   * @param afterMs Only later bars are wanted, so it may give nothing if it cannot hold any.
   */
  readonly history?: (afterMs?: number) => Promise<Source | undefined>;
  readonly fit: Fitter;
  readonly log: Log;
  /** A live monitor watches the wall clock and runs until it is stopped. A replay ends with its sources. */
  readonly isLive: boolean;
}

/** From the history alone. */
export async function beginAfresh(
  { definition, rules, fit, history, isLive }: Origins,
  startUp: StartUp,
  onTaken: (taken: Taken) => void,
  signal: AbortSignal,
): Promise<Beginning> {
  if (history && isLive) startUp.begin("Reading the history");
  const source = await history?.();
  const untilMs = isLive ? Date.now() : Number.POSITIVE_INFINITY;
  const history$ = source ? pastBarsOf(source, untilMs, { definition, rules, onTaken, signal }) : EMPTY;
  const noted$ = history$.pipe(tap(({ value }) => isLive && startUp.noteHistory(value.endMs)));
  const stepper = await warmUp(definition, noted$, fit, signal);
  return { stepper, intake: { builder: startingAfter(stepper.lastBarMs) } };
}

/** From the store, with the bars that were missed since, as far as the history has them. */
export async function beginAgain(
  origins: Origins,
  recovery: Recovery,
  startUp: StartUp,
  signal: AbortSignal,
): Promise<Beginning> {
  const { fit, log } = origins;
  let done = 0;
  startUp.begin("Replaying the journal");
  const beginning = await recover(recovery, fit, async () => startUp.noteEntry(++done, recovery.entryCount));
  const missed = await missedBars(origins, beginning, startUp, signal).catch((error: unknown) => {
    log.error(`The history could not be read, so it fills in no missed bars: ${messageOf(error)}`);
    return [];
  });
  log.info(`Went on from the stored state${origins.history && !missed ? ", so the history was not read" : ""}`);
  const last = missed?.at(-1);
  if (last) log.info(`The history fills in ${missed?.length} missed bars, as far as ${formatTime(last.endMs)}`);
  return { ...beginning, missed };
}

/** Undefined if there is no need to look: a source that can be read again brings its own. */
async function missedBars(
  { definition, rules, sources, history }: Origins,
  { stepper: { engine, lastBarMs: afterMs } }: Beginning,
  startUp: StartUp,
  signal: AbortSignal,
): Promise<Bar[] | undefined> {
  if (!sources.some(({ isLossy }) => isLossy) || !Number.isFinite(afterMs)) return undefined;
  const source = engine.queries.barDeadlines(afterMs).nextBarMs <= Date.now() ? await history?.(afterMs) : undefined;
  if (!source) return undefined;
  startUp.begin("Looking for missed bars in the history");
  const bars: Bar[] = [];
  const keep = (bar: Bar): void => {
    startUp.noteHistory(bar.endMs);
    if (bar.endMs > afterMs) bars.push(bar);
  };
  await drain(pastBarsOf(source, Date.now(), { definition, rules, signal }).pipe(mapEach(keep), shareEventLoop()));
  return bars;
}
