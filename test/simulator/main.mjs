// npm run simulate: see docs/simulator.md.
import { readFileSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { Pool, seedsFrom } from "./pool.mjs";
import { describeFailure, describeTotals, neverChecked, totalsOf } from "./report.mjs";

/** With fewer, some kind of fault may rightly never be drawn. */
const SEEDS_FOR_EVERYTHING = 100;

function wholeNumber(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number from 1.");
  return Number(text);
}

const options = new Command("simulate")
  .option("--seeds <count>", "how many seeds to try", wholeNumber, 100)
  .option("--from <seed>", "the first of them", wholeNumber, 1)
  .option("--seed <seed>", "try this one alone", wholeNumber)
  .option("--scenario <file>", "run a scenario that a failure printed, and show the monitor's log and alerts")
  .option("--no-shrink", "only list the seeds that fail")
  .parse()
  .opts();

async function runScenario(file) {
  const { judge } = await import("./trial.mjs");
  const { failure } = await judge(JSON.parse(readFileSync(file, "utf8")), { trace: console.log });
  console.log(failure ? describeFailure(failure) : "The scenario passed");
  return !failure;
}

async function runSeeds(seeds) {
  const pool = new Pool();
  const startMs = performance.now();
  const onResult = ({ seed, failure }) => failure && console.log(`Seed ${seed} failed ${describeFailure(failure)}`);
  const results = await pool.try(seeds, { onResult });
  const seconds = Math.round((performance.now() - startMs) / 1000);
  const failed = results.filter(({ failure }) => failure);
  const totals = totalsOf(results);
  console.log(
    `${describeTotals(totals)}\n${seeds.length - failed.length} of ${seeds.length} seeds passed in ${seconds} s`,
  );
  const missing = seeds.length < SEEDS_FOR_EVERYTHING ? [] : neverChecked(totals);
  if (missing.length > 0) console.log(`Never checked: ${missing.join("; ")}`);
  if (failed.length > 0 && options.shrink) {
    const { scenario, failure } = await pool.shrink(failed[0]);
    console.log(`Seed ${failed[0].seed}, shrunk, fails ${describeFailure(failure)}\n${JSON.stringify(scenario)}`);
  }
  await pool.close();
  return failed.length === 0 && missing.length === 0;
}

const seeds = options.seed ? [options.seed] : seedsFrom(options.from, options.seeds);
const hasPassed = await (options.scenario ? runScenario(options.scenario) : runSeeds(seeds));
process.exitCode = hasPassed ? 0 : 1;
