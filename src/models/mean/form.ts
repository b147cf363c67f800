import type { Block, Link, SizeLimit } from "../dynamics/equation.js";

/** One value of the config's `mean`: the terms of the recursion in `recursion.ts` that it estimates. The others are zero. */
export interface MeanForm {
  /** Its parameters, with their bounds and starts. */
  blocks(links: readonly Link[]): readonly Block[];
  /** For a form that reads the other symbols' returns. */
  readonly crossSymbol?: SizeLimit;
}

/** One that an AR(1) holds, which has a faster fit and filter. */
export interface BasicMeanForm extends MeanForm {
  readonly basicBlocks: readonly Block<"mu" | "phi">[];
}

export function basicMean(basicBlocks: BasicMeanForm["basicBlocks"]): BasicMeanForm {
  return { basicBlocks, blocks: () => basicBlocks };
}
