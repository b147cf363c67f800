import type { Horizon } from "../../definition/definition.js";
import { Refusal } from "../../errors.js";
import type { ModelRunner } from "../../figures/model-runner.js";
import type { SeriesKey } from "../events.js";
import type { EngineParts } from "../parts.js";

/** Which figure is meant. What is left out is the official model, the first confidence or the first horizon. */
export type Choice = Partial<Omit<SeriesKey, "portfolio">>;

export interface Chosen {
  readonly key: Omit<SeriesKey, "portfolio">;
  readonly runner: ModelRunner;
  readonly level: number;
  readonly horizon: Horizon;
}

export function choose({ definition, models }: EngineParts, choice: Choice): Chosen {
  const { confidences, horizons, officialModel } = definition;
  const key = {
    model: choice.model ?? officialModel,
    confidence: choice.confidence ?? confidences[0],
    horizon: choice.horizon ?? horizons[0].label,
  };
  const level = confidences.indexOf(key.confidence);
  const horizon = horizons.find(({ label }) => label === key.horizon);
  if (level < 0) throw new Refusal("not found", `The confidence levels are ${confidences.join(", ")}`);
  if (!horizon) throw new Refusal("not found", `The horizons are ${horizons.map(({ label }) => label).join(", ")}`);
  return { key, runner: models.named(key.model), level, horizon };
}

export interface Filter extends Partial<SeriesKey> {
  /** Only the series of these books. */
  readonly among?: ReadonlySet<string>;
}

/** Whether a series has each of the filter's values. */
export function matches(key: SeriesKey, filter: Filter): boolean {
  if (filter.among?.has(key.portfolio) === false) return false;
  return (["portfolio", "model", "confidence", "horizon"] as const).every(
    (part) => filter[part] === undefined || filter[part] === key[part],
  );
}
