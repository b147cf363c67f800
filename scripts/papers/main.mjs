// Prints the tables of docs/papers.md.
import { Argument, Command } from "commander";
import { dataOption, dataPath } from "../study/data.mjs";
import { positiveInteger, progress, runCommand } from "../study/output.mjs";
import * as bo from "./bo-currencies.mjs";
import * as fzBand from "./fz-band.mjs";
import * as fzEfficiency from "./fz-efficiency.mjs";
import * as fzMinVariance from "./fz-min-variance.mjs";
import * as po from "./po-stocks.mjs";
import * as rm from "./rm-indices.mjs";

const STUDIES = { "fz-efficiency": fzEfficiency, "fz-band": fzBand, "fz-min-variance": fzMinVariance, bo, rm, po };

async function reproduce(names, { data, ...options }) {
  const chosen = names.length > 0 ? names : Object.keys(STUDIES);
  // All are looked for first, so that a missing file does not end a run after ten minutes.
  const paths = chosen.map((name) => STUDIES[name].FILE && dataPath(data, STUDIES[name].FILE));
  console.log("Published figures are in brackets.\n");
  for (const [i, name] of chosen.entries()) {
    console.log(`## ${name}\n`);
    await STUDIES[name].run({ ...options, path: paths[i] });
    progress(name);
  }
}

await runCommand(
  new Command("npm run papers --")
    .description("repeat the papers' experiments with the monitor's engine")
    .addArgument(new Argument("[studies...]", "all by default").choices(Object.keys(STUDIES)))
    .addOption(dataOption())
    .option("--runs <count>", "simulations of each design in fz-efficiency", positiveInteger)
    .option("--designs <letters>", "of fz-efficiency, such as EF, each with its starred version")
    .option("--mirror", "turn the asymmetric errors of fz-efficiency round")
    .option("--refit-every <bars>", "for bo, rm, po and the VHS of fz-efficiency", positiveInteger)
    .action(reproduce),
);
