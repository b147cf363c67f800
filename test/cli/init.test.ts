import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tailwatch } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { expectBadInput } from "./daily-desk.js";

test("the starter config passes check without a warning", async () => {
  const cwd = scratchFolder().path();
  expect((await tailwatch(["init"], { cwd })).code).toBe(0);
  const checked = await tailwatch(["check", "tailwatch.yaml"], { cwd });
  expect(checked).toEqual({ code: 0, stdout: expect.stringContaining("is valid"), stderr: "" });
  expect(readFileSync(`${cwd}/tailwatch.yaml`, "utf8")).toMatch(/^version: 2$/m);
});

test("a file that exists is left alone", async () => {
  const file = scratchFolder().write("mine.yaml", "mine");
  await expectBadInput(["init", file], /mine\.yaml: already exists/);
  expect(readFileSync(file, "utf8")).toBe("mine");
});
