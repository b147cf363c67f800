import { fitGarchRow } from "./rows/fit-garch.mjs";

/** The rows of the benchmark, in the order in which they run. `measure.mjs` says what a row is. */
export const ROWS = [fitGarchRow];
