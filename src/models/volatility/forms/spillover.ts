import { boundedParameter } from "../../../math/optimise/likelihood.js";
import { linkName } from "../../dynamics/equation.js";
import type { VolatilityForm } from "../form.js";
import { QUADRATIC } from "../quadratic.js";
import { garch } from "./garch.js";

/** Francq and Zakoïan's h′ = ω + α·e² + β·h + Σ spillover·eⱼ² over the other symbols. */
export const spillover: VolatilityForm = {
  keys: [],
  recursion: QUADRATIC,
  blocks: (_, links) => [
    ...garch.basicBlocks,
    ...links.map((link) => boundedParameter(linkName("spillover", link), 0, 5, 0)),
  ],
  crossSymbol: { symbols: 10, instead: "garch" },
};
