import { expect, test } from "vitest";
import { tailwatchJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { DESK, expectBadInput } from "./daily-desk.js";

const FILED = "bar: 1d\nportfolios:\n  book: { positions: book.csv }\n";

test("positions are read from a file beside the config", async () => {
  const folder = scratchFolder();
  folder.write("book.csv", "symbol,quantity\nAAA,1\nBBB,2\n");
  expect(await tailwatchJson(["check", folder.write("c.yaml", FILED)])).toMatchObject({ valid: true, symbols: 2 });
});

test("every fault has its file and line", async () => {
  const file = scratchFolder().write("c.yaml", `${DESK}latenes: 1s\nsession: NYSE\n`);
  await expectBadInput(["check", file, "--json"], /c\.yaml:5: latenes: .*\n.*c\.yaml:6: session: /);
});

test("a fault in a file that the config names is found", async () => {
  const folder = scratchFolder();
  folder.write("book.csv", "symbol,quantity\nAAA,1\nBBB,many\n");
  await expectBadInput(["check", folder.write("c.yaml", FILED)], /c\.yaml:3: .*book\.csv:3: .*many/);
  await expectBadInput(["check", folder.write("c.yaml", `${DESK}history: absent.csv`)], /absent\.csv: /);
});
