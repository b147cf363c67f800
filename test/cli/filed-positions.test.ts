import { describe, expect, test } from "vitest";
import { readPositionsOption } from "../../cli/input/positions-option.js";
import { loadConfig } from "../../connectors/configured/config-file.js";
import { withoutAliases } from "../../src/portfolio/aliased-trades.js";
import { refusal } from "../connectors/files/samples.js";
import { tailwatchJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const TABLES = `Individual ...111
Symbol,Qty,Market Value
US0000000001,10,100.00
Cash & Cash Investments,--,$250.00

Roth IRA ...222
Symbol,Qty,Market Value
A,5,50.00
`;
const ALIASES = 'instruments: { A: { aliases: [US0000000001, "037833100"] } }';

function desk(lines, positions = TABLES) {
  const folder = scratchFolder();
  folder.write("p.csv", positions);
  return { folder, config: folder.write("c.yaml", ["bar: 1d", ...lines].join("\n")) };
}

async function books(...given) {
  const { definition } = await loadConfig(desk(...given).config);
  return Object.fromEntries(
    definition.portfolios.map(({ name, composition }) => [name, (composition.positions ?? composition.weights).join()]),
  );
}

describe("accounts", () => {
  test("add up in a lone book, and the warnings say so and list the cash", async () => {
    const lines = [ALIASES, "portfolios: { a: { positions: p.csv } }"];
    expect(await books(lines)).toEqual({ a: "A,15" });
    const { warnings } = await loadConfig(desk(lines).config);
    expect(warnings.join()).toMatch(/250\.00 \(cash, line 4\).*are added up/);
  });

  test.each([
    ["tables", TABLES],
    ["a column", "Account,Symbol,Qty\nIndividual ...111,A,10\nRoth IRA ...222,A,5\n"],
  ])("in %s are shared out as the refusal advises", async (_, positions) => {
    const two = (a, b) => [ALIASES, `portfolios: { a: { positions: p.csv, ${a} }, b: { positions: p.csv, ${b} } }`];
    const [, one, all] = /(accounts: \[.*?\]), or (accounts: all)/.exec(await refusal(books(two("", ""), positions)));
    expect(await books(two(one, all), positions)).toEqual({ a: "A,10", b: "A,15" });
  });
});

describe("aliases", () => {
  test("hold for inline positions and weights", async () => {
    const lines = [
      ALIASES,
      'portfolios: { a: { positions: { "037833100": 2, A: 1 } }, b: { weights: { US0000000001: 1 }, capital: 9 } }',
    ];
    expect(await books(lines)).toEqual({ a: "A,3", b: "A,1" });
  });

  test.each([
    ["B: { aliases: [X] }", "instruments.B.aliases[0]: X is already an alias of A"],
    ["X: { multiplier: 2 }", "instruments.A.aliases[0]: X is an instrument of its own"],
  ])("clash with %s", async (other, message) => {
    const lines = [`instruments: { A: { aliases: [X] }, ${other} }`, "portfolios: { a: { positions: { A: 1 } } }"];
    expect(await refusal(books(lines))).toContain(message);
  });

  test("add up in a snapshot", () => {
    const positions = Object.entries({ X: 1, A: 2 });
    expect(withoutAliases({ kind: "snapshot", positions }, [["X", "A"]]).positions).toEqual([["A", 3]]);
  });

  test("are an option of risk, whose notes list the cash", async () => {
    const positions = desk([]).folder.path("p.csv");
    const { units, notes } = await readPositionsOption({ positions, aliases: "US0000000001=A" }, {});
    expect([units, notes.join()]).toEqual([[["A", 15]], expect.stringContaining("250.00")]);
    expect(await refusal(readPositionsOption({ positions, aliases: "X=A,X=B" }, {}))).toContain("already an alias");
  });

  test("hold for the fills of a replay, whose notes list the cash", async () => {
    const { folder, config } = desk([ALIASES, "portfolios: { a: { positions: p.csv } }"]);
    const prices = folder.write("prices.csv", "date,A\n2025-05-12,10\n2025-05-13,10\n2025-05-14,11\n");
    const fills = folder.write("f.csv", "time,portfolio,symbol,quantity\n2025-05-13T12:00:00Z,a,US0000000001,5\n");
    const summary = await tailwatchJson(["replay", config, prices, "--fills", fills]);
    expect(summary.notes.join()).toContain("250.00");
    expect(JSON.stringify(summary)).toContain('"value":220');
  });
});
