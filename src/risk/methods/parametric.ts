import { normal } from "../../math/distributions/normal.js";
import { studentT } from "../../math/distributions/student-t.js";
import { lossTails } from "../../math/tails/law-tails.js";
import { fitDynamics } from "../../models/dynamics/fit-dynamics.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bandChoice } from "../bands/settings.js";
import { dynamicsChoices, dynamicsObjection, tooHeavy } from "../filtered/dynamics-choices.js";
import { filteredMethod } from "../filtered/filtered.js";
import { fromLaw } from "../scenarios/count.js";

/** The joint GARCH filter with a closed-form tail: normal, or a multivariate t. */
export const parametric = filteredMethod({
  choices: dynamicsChoices.extend({ bands: bandChoice }),
  minWindow: MIN_RETURNS,
  scenarios: fromLaw,
  optionTreatments: ["delta-gamma", "delta"],
  refuses: dynamicsObjection,
  refusesSize: tooHeavy,
  quantileSource: "law",
  calibrate: fitDynamics,
  forecast(filtered, request) {
    const nu = filtered.methodSettings.distribution === "t" ? filtered.parameters.joint.nu : undefined;
    const tails = lossTails(nu === undefined ? normal : studentT(nu), request.tailProbabilities);
    return { kind: "elliptical", ...filtered.moments(request), tails, nu, hasCdf: true };
  },
});
