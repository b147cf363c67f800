// A method on its own, without an engine around it.
import { METHODS } from "../../src/risk/methods.js";
import { sortedTail } from "./desk.js";

export function fitMethod({ method: name, ...choices }, sample) {
  const method = METHODS[name];
  const methodSettings = method.choices.parse(choices);
  const fitted = method.fit({ sample, methodSettings, firstBar: 0, previous: undefined });
  return { ...fitted, forecaster: method.forecaster(fitted.state, methodSettings) };
}

/** In price differences, so that profits are linear. `scales` has each symbol's for each bar ahead. */
export function outlookOf(scales, tailProbabilities = [0.01]) {
  return {
    key: JSON.stringify(scales),
    count: scales[0].length,
    scales: scales.map((own) => Float64Array.from(own)),
    differences: scales.map(() => true),
    tailProbabilities,
  };
}

/** VaR and ES of the given amounts of each column of scenarios. */
export function tailOf(columns, amounts, probability = 0.01) {
  return sortedTail(
    columns[0].map((_, s) => -amounts.reduce((total, amount, i) => total + amount * columns[i][s], 0)),
    probability,
  );
}
