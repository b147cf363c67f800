export { runFit as default } from "../../figures/refit.js";
