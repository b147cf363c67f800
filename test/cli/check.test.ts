import { expect, test } from "vitest";
import { tailwatch, tailwatchJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { DESK, expectBadInput } from "./daily-desk.js";

const FILED = "bar: 1d\nportfolios:\n  book: { positions: book.csv }\n";

test("positions are read from a file beside the config", async () => {
  const folder = scratchFolder();
  folder.write("book.csv", "symbol,quantity\nAAA,1\nBBB,2\n");
  expect(await tailwatchJson(["check", folder.write("c.yaml", FILED)])).toMatchObject({ valid: true, symbols: 2 });
});

test("it says what version 2 would change", async () => {
  const file = scratchFolder().write("c.yaml", "bar: 1d\nportfolios: { book: { positions: { A: 1 } } }\n");
  expect((await tailwatch(["check", file])).stdout).toMatch(
    /version 2 would change this:\n- Model main would be blend/,
  );
});

test("every fault has its file and line", async () => {
  const file = scratchFolder().write("c.yaml", `${DESK}latenes: 1s\nsession: NYSE\n`);
  await expectBadInput(["check", file, "--json"], /c\.yaml:5: latenes: .*\n.*c\.yaml:6: session: /);
});

test("the faults of all the files that the config names come with its own", async () => {
  const folder = scratchFolder();
  folder.write("book.csv", "symbol,quantity\nAAA,1\nBBB,many\n");
  const rest = "history: [a.csv, b.csv]\nlatenes: 1s\nserver: { tls: { cert: c.pem, key: k.pem } }";
  await expectBadInput(
    ["check", folder.write("c.yaml", FILED + rest)],
    /:3: .*book\.csv:3: .*many.*\n.*:4: .*a\.csv: .*\n.*:4: .*b\.csv: .*\n.*:5: latenes.*\n.*:6: server\.tls: /,
  );
});
