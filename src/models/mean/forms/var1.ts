import { boundedParameter } from "../../../math/optimise/likelihood.js";
import { linkName } from "../../dynamics/equation.js";
import type { MeanForm } from "../form.js";
import { ar1 } from "./ar1.js";

/** m′ = μ + φ·(y − μ) + Σ lead·yⱼ over the other symbols. */
export const var1: MeanForm = {
  blocks: (links) => [...ar1.basicBlocks, ...links.map((link) => boundedParameter(linkName("lead", link), -10, 10, 0))],
  crossSymbol: { symbols: 10, instead: "ar1" },
};
