// Prints the coverage table of docs/bands.md. Usage: npm run bands:coverage [-- SHARE_OF_RUNS [DESIGN]]
import { settingsOf } from "../dist/src/config/load.js";
import { Engine } from "../dist/src/engine/engine.js";
import { runFit } from "../dist/src/figures/refit.js";
import { Stepper } from "../dist/src/pipeline/stepper.js";
import { coverage, DESIGNS } from "../test/support/band-study.mjs";

const [share = "1", only] = process.argv.slice(2);
const fhs = { method: "fhs" };
const spherical = { method: "spherical" };
const bands = { method: "bootstrap", draws: 20 };
const historical = { method: "historical" };
const bootstrapped = { "fhs-bootstrap": { ...fhs, bands }, "spherical-bootstrap": { ...spherical, bands } };

const bothWith = (choices) => ({ fhs: { ...fhs, ...choices }, spherical: { ...spherical, ...choices } });

const STUDIES = [
  ["E", 300, { fhs, spherical, parametric: { method: "parametric" } }],
  ["F", 300, { fhs, spherical }],
  ["skewed", 300, { fhs }],
  ["F", 100, { "parametric-t": { method: "parametric", distribution: "t" } }],
  ["independent", 200, { historical, "historical-bootstrap": { ...historical, bands } }],
  ["20 assets", 40, { fhs, spherical }],
  ["100 assets", 25, { fhs, spherical }],
  ["E", 40, bootstrapped],
  ["F", 40, bootstrapped],
  ["skewed", 40, { "fhs-bootstrap": { ...fhs, bands } }],
  ["bekk", 100, bothWith({ correlation: "bekk" })],
  ["A", 100, bothWith({ volatility: "spillover" })],
  ["B", 100, bothWith({ volatility: "spillover" })],
  ["arma-egarch", 100, bothWith({ mean: "arma", volatility: "egarch" })],
  ["E, 10 bars", 100, { fhs, spherical, parametric: { method: "parametric" } }],
  ["F, 10 bars", 100, { fhs, spherical, "fhs-gjr(2, 1)": { ...fhs, p: 2 } }],
  ["independent, 10 bars", 100, { historical, static: { method: "static" } }],
];

const percent = (value) => (100 * value).toFixed(1);
console.log("| Design | Model | Runs | Long, 1% | Long, 5% | Hedged, 1% | Hedged, 5% | Width |");
console.log("|---|---|---|---|---|---|---|---|");
for (const [design, fullRuns, models] of STUDIES) {
  if (only !== undefined && design !== only) continue;
  const runs = Math.ceil(Number(share) * fullRuns);
  const rows = await coverage({ settingsOf, Engine, Stepper, runFit }, DESIGNS[design], models, runs);
  for (const model of Object.keys(models)) {
    const own = ["long", "hedged"].flatMap((book) =>
      rows.filter((row) => row.model === model && row.portfolio === book),
    );
    const cells = own.map(
      ({ covered, esCovered }) => percent(covered) + (esCovered === undefined ? "" : ` (ES ${percent(esCovered)})`),
    );
    console.log(`| ${[design, model, runs, ...cells, `${Math.round(100 * own[0].width)}%`].join(" | ")} |`);
  }
  console.error(`${(process.cpuUsage().user / 1e6).toFixed(0)} s of CPU so far`);
}
