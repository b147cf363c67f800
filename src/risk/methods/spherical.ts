import { upperTails } from "../../math/tails/empirical-tail.js";
import { isNearlySingular, MAX_ASSETS_FOR_FULL_LIKELIHOOD } from "../../models/correlation/fit-dcc.js";
import { fitDynamics } from "../../models/dynamics/fit-dynamics.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bandChoice } from "../bands/settings.js";
import { checkSphericity } from "../bands/sphericity.js";
import { dynamicsChoices, dynamicsObjection, tooHeavy } from "../filtered/dynamics-choices.js";
import { filteredMethod } from "../filtered/filtered.js";

/** With fewer, the error in the correlation matrix changes the size of whitened residuals by several percent. */
const MIN_BARS_PER_SYMBOL = 10;

/** Francq and Zakoïan's spherical method: the book's volatility times the 1 − 2a quantile of all absolute residuals. */
export const spherical = filteredMethod({
  choices: dynamicsChoices.extend({ bands: bandChoice }),
  refuses: dynamicsObjection,
  refusesSize: tooHeavy,
  minWindow: MIN_RETURNS,
  // Every symbol's residuals are pooled, and each counts on both sides.
  scenarios: (_, { window, symbols }) => ({ key: "window", count: 2 * window * symbols }),
  optionTreatments: ["delta"],
  quantileSource: "pool",
  check: checkSphericity,
  calibrate: fitDynamics,
  memoryKind({ margins: { length: size }, joint }, _, window) {
    // Under sphericity plain residuals have the same law as whitened ones, so they serve where whitening is unsound.
    const canWhiten =
      size <= MAX_ASSETS_FOR_FULL_LIKELIHOOD &&
      size * MIN_BARS_PER_SYMBOL <= window &&
      !isNearlySingular(joint.target, size);
    return canWhiten ? "symmetric" : "residuals";
  },
  forecast(filtered, request) {
    const { memory } = filtered.state;
    const sizes = filtered.buffer("sizes", memory.length);
    for (let k = 0; k < memory.length; k++) sizes[k] = Math.abs(memory[k]);
    const tails = upperTails(
      sizes,
      request.tailProbabilities.map((probability) => 2 * probability),
    );
    return { kind: "elliptical", ...filtered.moments(request), tails };
  },
});
