import { prepareBar } from "../floor-bar.mjs";

/** The filter's update, its Cholesky root, 1,000 scenarios, and every book's exact loss in each. */
export const row = {
  target: 1.3,
  prepare: (options) => prepareBar("fhs", options, 15),
};
