// npm run bench -- [--quick] [--json] [ROW...]
import { fork } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import Table from "cli-table3";

import { ROWS } from "./rows.mjs";

const { values, positionals: names } = parseArgs({
  options: { quick: { type: "boolean", default: false }, json: { type: "boolean", default: false } },
  allowPositionals: true,
});

const known = ROWS.map(({ name }) => name);
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no row ${unknown}. The rows are ${known.join(", ")}.`);
  process.exit(2);
}

const results = [];
for (const row of ROWS.filter(({ name }) => names.length === 0 || names.includes(name))) {
  console.error(`${Math.round(performance.now() / 1000)} s: measuring ${row.name}`);
  const child = fork(new URL("one-row.mjs", import.meta.url), [row.name, values.quick ? "quick" : "full"]);
  child.on("message", (result) => results.push(result));
  if ((await once(child, "close"))[0] !== 0) {
    console.error(`${row.name} has no ratio`);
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
