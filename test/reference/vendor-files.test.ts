import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { tailwatch } from "../support/cli.js";
import { dataPath } from "../support/market-data.js";

const folder = dataPath("vendor-files");
const cases = JSON.parse(readFileSync(join(folder, "cases.json"), "utf8"));
const commands = cases.filter(({ args }) => args).map((given) => [given.file, given.what, given]);

const near = (value, share = 1e-9) => expect.toSatisfy((got) => Math.abs(got - value) <= share * Math.abs(value));

/** A case's other right answers, a warning or a refusal, are not taken: each file holds what it takes to read it. */
const CHECKS = {
  quantities: (got, right) =>
    expect(Object.fromEntries(got.contributions.map(({ symbol, quantity }) => [symbol, quantity]))).toEqual(right),
  symbols(got, right, { priceTolerance = 1e-9, otherSymbolsAllowed }) {
    if (!otherSymbolsAllowed) expect(got.symbols).toHaveLength(Object.keys(right).length);
    const point = ([time, price]) => ({
      time: expect.toSatisfy((full) => full.startsWith(time)),
      price: near(price, priceTolerance / price),
    });
    for (const [name, { rows, first, last }] of Object.entries(right)) {
      const found = got.symbols.find(({ symbol }) => name === "*" || symbol === name);
      expect(found).toMatchObject({ rows, first: point(first), last: point(last) });
    }
  },
  value: (got, right) => expect(got.value ?? got.risk[0].value).toEqual(near(right)),
  var: (got, right, { relativeTolerance }) => expect(got.var).toEqual(near(right, relativeTolerance)),
  date: (got, right) => expect(got.date).toBe(right),
  rejected: (got, right) => expect(got.rejected).toEqual(right),
  observations: (got, right) => expect(got.observations).toBe(right),
  violations: (got, right) => expect(got.violations).toBe(right),
};

test.concurrent.each(commands)("%s: %s", async (_file, _what, { args, right }) => {
  const { code, stdout, stderr } = await tailwatch(args, { cwd: folder });
  if (right.refusalOrWarningNaming) return expect(stderr).toMatch(new RegExp(right.refusalOrWarningNaming));
  expect(code, stderr).toBe(0);
  const checked = Object.keys(right).filter((key) => key in CHECKS);
  expect(checked).not.toEqual([]);
  for (const key of checked) CHECKS[key](JSON.parse(stdout), right[key], right);
});

test.concurrent.each(commands.filter(([, , { right }]) => right.positions))(
  "%s leaves the right positions",
  async (file, _what, { args, right }) => {
    const { stdout } = await tailwatch(["inspect", file, "--timezone", "America/New_York", "--json"], { cwd: folder });
    const { fills } = JSON.parse(stdout);
    const [{ positions }] = Object.values(parse(readFileSync(join(folder, args[1]), "utf8")).portfolios);
    for (const { id, kind, symbol, quantity } of fills)
      if (kind === "fill" && !fills.some(({ amends }) => amends === id))
        positions[symbol] = (positions[symbol] ?? 0) + quantity;
    expect(positions).toEqual(
      Object.fromEntries(Object.entries(right.positions).map(([symbol, units]) => [symbol, near(units)])),
    );
  },
);
