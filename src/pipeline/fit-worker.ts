export { runFit as default } from "../engine/refit.js";
