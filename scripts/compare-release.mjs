// Replays generated prices, fills and configs through this build and another, and compares the events byte for byte.
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { BOOK_CASES } from "./compare-release/book-cases.mjs";
import { openBuild, replay, writeInputs } from "./compare-release/builds.mjs";
import { countsOf, differenceOf, modelsWithoutFigures, oneBarFigures } from "./compare-release/events.mjs";
import { HOURS_CASES } from "./compare-release/hours-cases.mjs";
import { METHOD_CASES } from "./compare-release/method-cases.mjs";

const CASES = { ...METHOD_CASES, ...BOOK_CASES, ...HOURS_CASES };

/** The faults of one case: none if both builds gave the same events, and every model a sound figure among them. */
function compare(name, ours, theirs, { oneBar }) {
  const scenario = CASES[name]();
  const inputs = writeInputs(name, scenario);
  const [mine, other] = [replay(ours, inputs), replay(theirs, inputs, { isCached: true })];
  const failures = [mine.failure, other.failure].filter(Boolean);
  if (failures.length > 0) return { verdict: "FAILED", lines: failures };
  if (oneBar) for (const run of [mine, other]) run.events = oneBarFigures(run.events);
  const counts = countsOf(mine.events);
  if (!mine.events.equals(other.events)) {
    const files = `this: ${mine.path}\nother: ${other.path}`;
    return { verdict: "DIFFERENT", lines: [counts, ...differenceOf(mine.events, other.events), files] };
  }
  const idle = modelsWithoutFigures(mine.events, Object.keys(scenario.config.models));
  if (idle.length > 0) return { verdict: "EMPTY", lines: [counts, `no figure is ok under ${idle.join(", ")}`] };
  return { verdict: "identical", lines: [counts] };
}

function main(checkout, filters, options, command) {
  const names = Object.keys(CASES).filter(
    (name) => filters.length === 0 || filters.some((part) => name.includes(part)),
  );
  if (names.length === 0) command.error(`No such case. There are: ${Object.keys(CASES).join(", ")}`);
  const [ours, theirs] = [fileURLToPath(new URL("..", import.meta.url)), checkout].map(
    (folder) => openBuild(folder) ?? command.error(`${folder} has no dist/cli/main.js: run npm run build there.`),
  );
  let identical = 0;
  for (const name of names) {
    const { verdict, lines } = compare(name, ours, theirs, options);
    console.log(`${name}: ${verdict}\n${lines.join("\n").replace(/^/gm, "  ")}`);
    if (verdict === "identical") identical++;
  }
  console.log(`\n${identical} of ${names.length} cases are identical.`);
  if (identical < names.length) process.exitCode = 1;
}

new Command("compare-release")
  .description("compare the events of replay with those of another build; exits with 1 unless all are identical")
  .argument("<checkout>", "another checkout, already built")
  .argument("[filters...]", "run only the cases whose names hold one of these")
  .option("--one-bar", "compare only the VaR, ES and status of figures and outcomes at a horizon of one bar")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(main)
  .parse();
