// npm run bench -- [--quick] [--json] [ROW...]
import { fork } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import Table from "cli-table3";
import { installPeers } from "./python.mjs";

/** The files in `rows/`, in the order in which they run. */
const ROWS = [
  "fit-garch",
  "fit-floor",
  "bar-parametric",
  "bar-fhs",
  "bar-instruments",
  "ingest-kafka",
  "ingest-websocket",
];

const { values, positionals: names } = parseArgs({
  options: { quick: { type: "boolean", default: false }, json: { type: "boolean", default: false } },
  allowPositionals: true,
});

const unknown = names.find((name) => !ROWS.includes(name));
if (unknown) {
  console.error(`There is no row ${unknown}. The rows are ${ROWS.join(", ")}.`);
  process.exit(2);
}
const chosen = ROWS.filter((name) => names.length === 0 || names.includes(name));
if (chosen.some((name) => !name.startsWith("ingest"))) installPeers();

// All rows are prepared at once. Then each is measured while the others are idle.
const runs = chosen.map((name) => {
  const child = fork(new URL("one-row.mjs", import.meta.url), [name, values.quick ? "quick" : "full"]);
  const closed = once(child, "close");
  return { name, child, closed, prepared: Promise.race([once(child, "message"), closed]) };
});
await Promise.all(runs.map(({ prepared }) => prepared));
const results = [];
for (const { name, child, closed } of runs) {
  console.error(`${Math.round(performance.now() / 1000)} s: measuring ${name}`);
  if (child.connected) child.on("message", (result) => results.push(result)).send("measure");
  if ((await closed)[0] !== 0) {
    console.error(`${name} has no ratio`);
    process.exitCode = 1;
  }
}
console.log(values.json ? JSON.stringify(results) : tableOf(results));

function tableOf(rows) {
  const table = new Table({
    head: ["Row", "Tailwatch, ms", "Peer, ms", "Ratio", "Target", "Peer"],
    colAligns: ["left", "right", "right", "right", "right", "left"],
    style: { head: [], border: [], compact: true },
  });
  for (const { name, oursMs, peerMs, ratio, target, peer } of rows)
    table.push([name, oursMs.toFixed(2), peerMs.toFixed(2), ratio.toFixed(2), target, peer]);
  return table.toString();
}
