import type { Definition } from "../definition/definition.js";
import { runFit } from "../figures/refit.js";
import type { Bar } from "../market/bars/bar.js";
import { Engine } from "./engine.js";

/**
 * An engine as of the last of the bars, with each model fitted once, on its latest window.
 * @param fewestReturns A model with too few returns for its window, but at least this many, uses all that there are.
 */
export async function engineAsOf(
  definition: Definition,
  bars: Iterable<Bar> | AsyncIterable<Bar>,
  fewestReturns: number = Number.POSITIVE_INFINITY,
): Promise<Engine> {
  const engine = new Engine(definition);
  for await (const bar of bars) engine.beginBar({ kind: "bar", bar, isHistory: true }, bar.endMs)(new Map());
  const atMs = engine.parts.market.state.span?.endMs ?? 0;
  const shortened = engine.parts.models.runners.map(({ definition: model, window: { filled } }) => ({
    ...model,
    window: Math.min(model.window, Math.max(filled, fewestReturns)),
  }));
  engine.apply({ kind: "configure", definition: { ...definition, models: shortened } }, atMs);
  const { models } = engine.parts;
  for (const runner of models.runners) runner.abandonFit();
  models.requestFits();
  for (const runner of models.runners)
    if (runner.progress.pending) models.install(runner, runFit(runner.progress.pending));
  engine.apply({ kind: "start" }, atMs);
  return engine;
}
