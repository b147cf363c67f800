import { expect, test } from "vitest";
import { tailwatch } from "../support/cli.js";
import { expectBadInput } from "./daily-desk.js";

test("help is a success, and lists the commands", async () => {
  const { code, stdout } = await tailwatch(["--help"]);
  expect(code).toBe(0);
  for (const name of ["demo", "init", "check", "run", "replay", "risk", "fit", "inspect", "feed"])
    expect(stdout).toContain(`\n  ${name} `);
});

test.each([
  [[], /Usage: tailwatch/],
  [["chek"], /Did you mean check/],
  [["risk", "prices.csv"], /--positions.* not specified/],
  [["risk", "prices.csv", "--positions", "A=1", "--confidence", "99"], /did you mean 0.99/],
  [["demo", "--speed", "0"], /must be above 0/],
  [["check", "absent.yaml"], /^absent\.yaml: /],
])("%j is bad usage", (args, cause) => expectBadInput(args, cause));
