import { expect, test } from "vitest";
import { tailwatch, tailwatchJson } from "../support/cli.js";
import { expectRelative } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { dailyPrices, expectBadInput } from "./daily-desk.js";

const pricesFile = (returns) => scratchFolder().write("p.csv", dailyPrices(returns).csv);

test("historical VaR is the fifth worst of 100 losses at 95%, and ES the mean of those five", async () => {
  const { rows } = dailyPrices(130);
  const exposures = [100 * rows[130][0], -50 * rows[130][1]];
  const lossOn = (t) => exposures.reduce((sum, money, i) => sum - money * (rows[t][i] / rows[t - 1][i] - 1), 0);
  const worst = Array.from({ length: 100 }, (_, back) => lossOn(130 - back))
    .sort((a, b) => b - a)
    .slice(0, 5);
  const flags = "--positions AAA=100,BBB=-50 --method historical --window 100 --confidence 0.95".split(" ");
  const risk = await tailwatchJson(["risk", pricesFile(130), ...flags]);
  expect(risk).toMatchObject({ status: "ok", contributions: [{ symbol: "AAA" }, { symbol: "BBB" }] });
  expectRelative(risk.value, exposures[0] + exposures[1], 1e-12);
  expectRelative(risk.var, worst[4], 1e-6);
  expect(risk.varLow).toBeLessThan(risk.var);
  expect(risk.varHigh).toBeGreaterThan(worst[1]);
  expectRelative(risk.es, worst.reduce((sum, loss) => sum + loss) / 5, 1e-6);
  for (const key of ["var", "es"])
    expectRelative(risk.contributions[0][key] + risk.contributions[1][key], risk[key], 1e-9);
});

test.each([
  [[], 210],
  [["--window", 100], 60],
])("40 returns with %j are warming, and need %d more", async (flags, more) => {
  const risk = await tailwatchJson(["risk", pricesFile(40), "--positions", "AAA=1", ...flags]);
  expect(risk).toMatchObject({ status: "warming", reason: `needs ${more} more returns` });
  expect(risk).not.toHaveProperty("var");
});

test("that many more are enough", async () => {
  expect(await tailwatchJson(["risk", pricesFile(250), "--positions", "AAA=1"])).toMatchObject({
    status: "ok",
    method: "blend",
    window: 250,
  });
});

test("an option that only fhs has keeps fhs, and a note says so", async () => {
  const risk = await tailwatchJson(["risk", pricesFile(250), "--positions", "AAA=1", "--root", "cholesky"]);
  expect(risk).toMatchObject({ status: "ok", method: "fhs" });
  expect(risk.notes).toContain("the method is fhs, as the default, blend, has no --root cholesky");
});

test("a negative price is a visible error, unless moves are differences", async () => {
  const file = scratchFolder().write("p.csv", "date,CL=F\n2020-04-16,19.87\n2020-04-17,18.27\n2020-04-20,-37.63\n");
  const args = ["risk", file, ..."--positions CL=F=1 --method historical --window 2 --confidence 0.5".split(" ")];
  expect((await tailwatch(args)).stderr).toMatch(/error: .*CL=F.*differences/);
  expectRelative((await tailwatchJson([...args, "--differences", "CL=F"])).var, 55.9, 1e-6);
});

test.each([
  ["AAB=1", /p\.csv: no price for AAB; did you mean AAA/],
  ["AAA=1,200", /expected SYMBOL=UNITS/],
  ["AAA=1 --window 5", /^--window: must be at least/],
  ["AAA=1 --horizon 36h", /^--horizon: must be a whole number of 1d bars/],
  ["AAA=1 --differences AA", /no price for AA;/],
])("--positions %s is refused", (flags, cause) =>
  expectBadInput(["risk", pricesFile(5), "--positions", ...flags.split(" ")], cause),
);
