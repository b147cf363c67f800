import { z } from "zod";
import { calibrateJoint } from "../../models/fit-joint.js";
import { DEFAULT_GARCH, ewmaParameters } from "../../models/volatility/specification.js";
import type { FitInput, Forecaster } from "../method.js";
import { type FilteredState, filteredMethod } from "../methods/filtered.js";
import { columnsOf } from "./virtual-returns.js";

const { decay } = DEFAULT_GARCH;

const ewma = filteredMethod({
  choices: z.object({}),
  minWindow: 2,
  optionTreatments: ["delta"],
  calibrate: (sample) => calibrateJoint(sample, () => ewmaParameters(decay), { a: 1 - decay, b: decay }),
  memoryKind: () => "returns",
  forecast: (filtered, outlook) => ({ kind: "elliptical", ...filtered.moments(outlook), tails: [] }),
});

/** Keeps the symbols' returns with their gaps filled, and the moments that stand-ins, stress and optimised books need. */
export function fitSymbolFilter({ sample, firstBar }: Pick<FitInput<unknown>, "sample" | "firstBar">): FilteredState {
  return ewma.fit({ sample, firstBar, options: {}, previous: undefined }).state;
}

export function symbolFilterOf(state: FilteredState): Forecaster {
  return ewma.forecaster(state, {});
}

/** Each symbol's returns, oldest first. */
export function columnsIn({ memory, filter }: FilteredState): Float64Array[] {
  return columnsOf(memory, filter.margins.length, filter.bar);
}
