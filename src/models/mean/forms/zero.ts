import { type BasicMeanForm, basicMean } from "../form.js";

/** m′ = 0 */
export const zero: BasicMeanForm = basicMean([]);
