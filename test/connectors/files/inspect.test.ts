import { expect, test, vi } from "vitest";
import { inspectCommand } from "../../../cli/commands/inspect.js";
import { fileFormatOf } from "../../../cli/input/file-options.js";
import { InputError } from "../../../src/errors.js";
import { save } from "./samples.js";

async function inspect(...args) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    await inspectCommand().parseAsync(args, { from: "user" });
    return write.mock.calls.join("");
  } finally {
    write.mockRestore();
  }
}

const ROWS = ["01/02/2025;1;1,5", "02/02/2025;1;null", "03/02/2025;1;2,5"];
const OPTIONS = ["--date-order", "dmy", "--columns", "date,,close", "--symbol", "A"];

test("reports as JSON", async () => {
  expect(JSON.parse(await inspect(save(ROWS), "--json", ...OPTIONS))).toMatchObject({
    symbols: [
      { symbol: "A", rows: 2, first: { time: "2025-02-01", price: 1.5 }, last: { time: "2025-02-03", price: 2.5 } },
    ],
    skipped: [{ reason: "missing price", rows: 1, firstLine: 2 }],
  });
});

test("reports as a table", async () => {
  expect(await inspect(save(ROWS), ...OPTIONS)).toMatch(
    /A\W+2\W+2025-02-01\W+1\.5.*missing price.*Dates are day first/s,
  );
});

test("a bad option is named by its flag", () => {
  expect(() => fileFormatOf({ dateOrder: "ymd" })).toThrow(InputError);
  expect(() => fileFormatOf({ timezone: "Mars" })).toThrow("--timezone: expected a time zone");
});
