// Bars through the monitor's own engine, with the fits in this thread so that their processor time can be told apart.
import { Engine } from "../../dist/src/engine/engine.js";
import { runFit } from "../../dist/src/figures/refit.js";
import { settingsOf } from "../../dist/src/index.js";

/** As a `refitEvery`. */
export const NEVER = Number.MAX_SAFE_INTEGER;

export function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * The first model is official, and the bars before its first figure are history.
 * @param beforeBar Given the engine's parts and the number of the bar that is about to close.
 */
export function replay(config, bars, beforeBar = () => undefined) {
  const { definition } = settingsOf({ bar: "1d", officialModel: Object.keys(config.models)[0], ...config });
  const engine = new Engine(definition);
  const { models } = engine.parts;
  const run = { parts: engine.parts, series: new Map(), fits: [] };
  const fit = ({ id: model, request }) => {
    const startMs = cpuMs();
    const outcome = runFit(request);
    const { notes = [], faults = [`the fit failed (${outcome.failure})`] } = outcome;
    run.fits.push({ model, ms: cpuMs() - startMs, notes, faults });
    return [model, outcome];
  };
  let firstFigure;
  for (const [t, bar] of bars.entries()) {
    beforeBar(engine.parts, t);
    const { fits, finish } = engine.beginBar(
      { kind: "bar", bar, isHistory: models.official.main.returnsMissing > 1 },
      bar.endMs,
    );
    const { events } = finish(new Map(fits.filter(({ isDue }) => isDue).map(fit)));
    for (const event of events) if (event.type !== "alert" && event.status !== "warming") keep(run.series, event);
    if (models.official.main.forecaster) firstFigure ??= { t, ms: cpuMs(), fits: run.fits.length };
  }
  if (!firstFigure) throw new Error(`The official model gave no figure: ${troublesOf(run).join("; ")}`);
  const spentMs = run.fits.slice(firstFigure.fits).reduce((left, { ms }) => left - ms, cpuMs() - firstFigure.ms);
  return { ...run, barMs: spentMs / (bars.length - 1 - firstFigure.t) };
}

const keyOf = (type, { model, portfolio = "book", confidence = 0.99, horizon = 1 }) =>
  `${type}|${model}|${portfolio}|${confidence}|${horizon}`;

function keep(series, event) {
  const key = keyOf(event.type, event);
  if (!series.has(key)) series.set(key, []);
  series.get(key).push(event);
}

export const figuresOf = (run, key) => run.series.get(keyOf("risk", key)) ?? [];
export const outcomesOf = (run, key) => run.series.get(keyOf("outcome", key)) ?? [];
export const violationsIn = (outcomes) => outcomes.filter(({ violation }) => violation).length;

/** What went wrong in a run, so that no table hides a refused fit or a figure that is not `ok`. */
export function troublesOf({ fits, series }) {
  const figures = [...series.values()].flat().filter(({ type }) => type === "risk");
  return [...new Set(fits.map(({ model }) => model))].flatMap((name) => {
    const [ownFits, ownFigures] = [fits, figures].map((all) => all.filter(({ model }) => model === name));
    const faulty = ownFits.filter(({ faults }) => faults.length > 0);
    const doubted = ownFigures.filter(({ status }) => status !== "ok");
    return [
      faulty.length > 0 && `${name}: ${faulty.length} of ${ownFits.length} fits alert, first: ${faulty[0].faults[0]}`,
      doubted.length > 0 &&
        `${name}: ${doubted.length} of ${ownFigures.length} figures are not ok, first: ${doubted[0].reason}`,
    ].filter(Boolean);
  });
}
