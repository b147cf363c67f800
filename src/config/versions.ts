import { isRecord } from "../market/json-message.js";
import { blendObjection } from "./models.js";
import type { Config } from "./schema.js";

// The schema's defaults are those of version 1. All that version 2 does otherwise is named here.

type Written = Readonly<Record<string, unknown>>;

const isMap = (value: unknown): value is Written => isRecord(value) && !Array.isArray(value);

/** The models as written, of which those that are no map are left for the schema to refuse. */
function modelsIn({ models = { main: {} } }: Written): [string, unknown][] {
  return isMap(models) ? Object.entries(models).map(([name, model]) => [name, model ?? {}]) : [];
}

const lacksMethod = (model: unknown): model is Written => isMap(model) && model.method === undefined;

/** The config as written, but that under version 2 a model without a method is `blend`. */
export function withDefaultMethod(written: Written): Written {
  const models = written.version === 2 ? modelsIn(written) : [];
  if (models.length === 0) return written;
  const filled = models.map(([name, model]) => [name, lacksMethod(model) ? { ...model, method: "blend" } : model]);
  return { ...written, models: Object.fromEntries(filled) };
}

/** What `version: 2` would change for a config of version 1, in sentences. */
export function changesOfVersion2(written: Written, { version, history, state, cluster }: Config): string[] {
  if (version !== 1) return [];
  const isStored = state !== undefined || cluster !== undefined;
  const ofModels = modelsIn(written).flatMap(([name, model]) => {
    if (!lacksMethod(model)) return [];
    const objection = blendObjection(model);
    if (objection) return [`Model ${name} would need method: fhs, as blend does not take its ${objection}.`];
    const ofStore = isStored
      ? " A running monitor would keep its returns, but have no VaR until the next bar, and start its backtests anew."
      : "";
    return [`Model ${name} would be blend and not fhs, so its figures would change.${ofStore}`];
  });
  const when = isStored ? ", if nothing is stored yet" : "";
  const ofHistory = history ? [`The history would be backtested${when}, for a traffic light on the first day.`] : [];
  return [...ofModels, ...ofHistory];
}
