import { boundedParameter } from "../../../math/optimise/likelihood.js";
import { type BasicMeanForm, basicMean } from "../form.js";

/** m′ = μ */
export const constant: BasicMeanForm = basicMean([boundedParameter("mu", -2, 2, 0)]);
