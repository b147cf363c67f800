import { Engine } from "../../engine/engine.js";
import type { Queries } from "../../engine/queries/queries.js";
import type { Bar } from "../../market/bars/bar.js";
import { pulled } from "../acknowledged.js";
import { drain, mapEach, shareEventLoop } from "../flow.js";
import type { Fitter, IntakeState, Recovery } from "../ports.js";
import { PAUSE, type Step, Stepper, stepEngine } from "../stepper.js";

export interface Beginning {
  readonly stepper: Stepper;
  readonly intake: IntakeState;
  /** The bars since the engine's last that a history holds. */
  readonly missed?: readonly Bar[];
}

/**
 * The engine as it was after the last journalled input. The intake is that of the checkpoint: sources are read again
 * from there, and the bars and fills that the engine already has are then passed over.
 */
export async function recover(
  { checkpoint, entries }: Recovery,
  fit: Fitter,
  onStep?: (step: Step) => Promise<void>,
): Promise<Beginning> {
  const stepper = new Stepper(new Engine(checkpoint.engine), fit, checkpoint.lastBarMs);
  await drain(
    pulled(entries).pipe(
      stepEngine(stepper),
      mapEach((step) => {
        if (step === PAUSE) return undefined;
        const { input } = step.entry;
        if (input.kind === "bar") forgetEndedSpells(checkpoint.intake, input.bar, stepper.engine.queries);
        return onStep?.(step);
      }),
      shareEventLoop(),
    ),
  );
  const { builder, fillPartitions } = checkpoint.intake;
  // Sources that had all ended closed every bar there could be, but a file may have grown since.
  if (builder.open.closedThroughMs === Number.POSITIVE_INFINITY) builder.open.closedThroughMs = stepper.lastBarMs;
  for (const partitions of [...(builder.partitions?.values() ?? []), ...(fillPartitions?.values() ?? [])]) {
    for (const partition of partitions.values()) partition.status = "down";
  }
  return { stepper, intake: checkpoint.intake };
}

/**
 * A blind spell is over once a later bar has a price that only its source brings, or has every price. The journal then
 * holds whatever gap it left.
 */
function forgetEndedSpells({ blindSpells, sourceSymbols = new Map() }: IntakeState, bar: Bar, engine: Queries): void {
  if (!blindSpells?.spells.size || bar.startMs < (blindSpells.filledThrough?.endMs ?? bar.startMs)) return;
  const priced = new Set(bar.symbols);
  const market = engine.followed();
  const isWhole = [...market.symbols].every(
    ({ symbol }) => priced.has(symbol) || !market.isQuotedFrom(symbol, bar.startMs),
  );
  for (const [source, { fromMs }] of blindSpells.spells) {
    const others = new Set([...sourceSymbols].flatMap(([other, brought]) => (other === source ? [] : brought)));
    const own: readonly string[] = sourceSymbols.size === 0 ? bar.symbols : (sourceSymbols.get(source) ?? []);
    if (bar.startMs >= fromMs && (isWhole || own.some((symbol) => priced.has(symbol) && !others.has(symbol))))
      blindSpells.spells.delete(source);
  }
}
