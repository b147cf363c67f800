import { z } from "zod";
import { calibrateJoint } from "../../models/joint/fit-joint.js";
import { ewmaParameters } from "../../models/volatility/forms/ewma.js";
import { DEFAULT_GARCH } from "../../models/volatility/specification.js";
import { type FilteredState, filteredMethod } from "../filtered/filtered.js";
import type { FitInput, Forecaster } from "../method.js";
import { fromLaw } from "../scenarios/count.js";
import { columnsOf } from "./virtual-returns.js";

const { decay } = DEFAULT_GARCH;

const ewma = filteredMethod({
  choices: z.object({}),
  minWindow: 2,
  scenarios: fromLaw,
  optionTreatments: ["delta"],
  calibrate: (sample) => calibrateJoint(sample, () => ewmaParameters(decay), { a: 1 - decay, b: decay }),
  memoryKind: () => "returns",
  forecast: (filtered, request) => ({ kind: "elliptical", ...filtered.moments(request), tails: [] }),
});

/** Keeps the symbols' returns with their gaps filled, and the moments that proxies, stress and optimised books need. */
export function fitSymbolFilter({ sample, firstBar }: Pick<FitInput<unknown>, "sample" | "firstBar">): FilteredState {
  return ewma.fit({ sample, firstBar, methodSettings: {}, previous: undefined }).state;
}

export function symbolFilterOf(state: FilteredState): Forecaster {
  return ewma.forecaster(state, {});
}

/** Each symbol's returns, oldest first. */
export function columnsIn({ memory, filter }: FilteredState): Float64Array[] {
  return columnsOf(memory, filter.margins.length, filter.bar);
}
