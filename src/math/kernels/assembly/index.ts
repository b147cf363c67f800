// AssemblyScript, which scripts/compile-kernels.mjs compiles. Every `usize` is an address or a length in bytes.

export { factorPanel, solveLower } from "./cholesky";
export { combineRows } from "./combinations";
export { blendOuterProduct, boundedAffine, boundedExpm1, scaleByOuterProduct } from "./elementwise";
export { multiplyPanels, multiplyTile, packPanel, unpackPanel } from "./panels";
export { gatherAbove, leadersFloor, sortByRank } from "./selection";
export { quadraticForm, stackedProducts } from "./sparse-forms";
