import { boundedParameter } from "../../../math/optimise/likelihood.js";
import { type BasicMeanForm, basicMean } from "../form.js";
import { constant } from "./constant.js";

/** m′ = μ + φ·(y − μ) */
export const ar1: BasicMeanForm = basicMean([...constant.basicBlocks, boundedParameter("phi", -0.99, 0.99, 0)]);
