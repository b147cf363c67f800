import { expect, test } from "vitest";
import { tailwatch, tailwatchJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { expectBadInput } from "./daily-desk.js";

test("it reports each symbol, and the rows that it skipped", async () => {
  const file = scratchFolder().write(
    "p.csv",
    "date,symbol,close\n2025-01-02,A,10\n2025-01-03,A,null\n2025-01-06,A,11\n",
  );
  expect(await tailwatchJson(["inspect", file])).toMatchObject({
    symbols: [
      { symbol: "A", rows: 2, first: { time: "2025-01-02", price: 10 }, last: { time: "2025-01-06", price: 11 } },
    ],
    skipped: [{ rows: 1, firstLine: 3 }],
  });
});

test("an ambiguous date names its line and the option that settles it", async () => {
  const file = scratchFolder().write("p.csv", "date,close\n01/02/2025,10\n02/03/2025,11\n");
  await expectBadInput(["inspect", file], /p\.csv:2: .*--date-order/);
});

test("a symbol cannot reorder the text around it", async () => {
  const file = scratchFolder().write("p.csv", "date,close\n2025-01-02,10\n2025-01-03,11\n");
  expect((await tailwatch(["inspect", file, "--symbol", "A\u202eB"])).stdout).toContain("│ A?B ");
});
