import { prepareBar } from "../floor-bar.mjs";

/** The filter's update and every book's closed-form VaR and ES. */
export const row = {
  target: 2.5,
  prepare: (options) => prepareBar("parametric", options, 80),
};
