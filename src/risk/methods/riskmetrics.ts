import { normal } from "../../math/distributions/normal.js";
import { lossTails } from "../../math/tails/law-tails.js";
import { calibrateJoint } from "../../models/joint/fit-joint.js";
import { ewmaParameters } from "../../models/volatility/forms/ewma.js";
import { filteredMethod } from "../filtered/filtered.js";
import { jointChoices } from "../filtered/joint-choices.js";
import { fromLaw } from "../scenarios/count.js";

/**
 * RiskMetrics: H′ = λ·H + (1 − λ)·y·yᵀ with a normal tail. That is a cDCC with a = 1 − λ and b = λ over EWMA margins,
 * whose forecasts do not revert, so the square root of time follows.
 */
export const riskmetrics = filteredMethod({
  choices: jointChoices.pick({ decay: true }),
  minWindow: 2,
  scenarios: fromLaw,
  optionTreatments: ["delta-gamma", "delta"],
  calibrate: (sample, { decay }) => calibrateJoint(sample, () => ewmaParameters(decay), { a: 1 - decay, b: decay }),
  forecast: (filtered, request) => ({
    kind: "elliptical",
    hasCdf: true,
    ...filtered.moments(request),
    tails: lossTails(normal, request.tailProbabilities),
  }),
});
