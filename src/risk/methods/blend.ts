import type { z } from "zod";
import { fitDynamics } from "../../models/dynamics/fit-dynamics.js";
import type { JointModel } from "../../models/joint/joint-filter.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bandChoice } from "../bands/settings.js";
import { BlendFilter, filterSample } from "../blend/blend-filter.js";
import { inOrderOfVariance, withoutLastJump } from "../blend/fitted-sample.js";
import type { BlendState } from "../blend/state.js";
import { dynamicsChoices, dynamicsObjection, tooHeavy } from "../filtered/dynamics-choices.js";
import type { Method } from "../method.js";
import { onePerBar } from "../scenarios/count.js";

const choices = dynamicsChoices.extend({ bands: bandChoice });

/** Two views of each book: through the symbols' GARCH and DCC, and through one filter of its own past profits. */
export const blend: Method<BlendState, JointModel, z.infer<typeof choices>> = {
  choices,
  refuses: (methodSettings, written) =>
    methodSettings.bands?.method === "bootstrap"
      ? { key: "bands", message: "method blend has no bootstrap: use asymptotic, or method fhs" }
      : dynamicsObjection(methodSettings, written),
  refusesSize: tooHeavy,
  minWindow: MIN_RETURNS,
  scenarios: onePerBar,
  optionTreatments: ["full", "delta-gamma", "delta"],
  learnsFromOutcomes: true,
  whyNoBand: ({ bands }) => (bands ? undefined : "its bands are off"),
  fit({ sample, methodSettings, firstBar, previous }) {
    const ordered = inOrderOfVariance(sample);
    const { model, notes, faults } = fitDynamics(ordered.map(withoutLastJump), methodSettings, previous);
    return { state: filterSample(model, ordered, firstBar), notes, faults };
  },
  forecaster: (state, methodSettings) => new BlendFilter(state, methodSettings),
};
