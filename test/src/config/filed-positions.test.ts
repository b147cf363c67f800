import { expect, test } from "vitest";
import { historyOf } from "../../../connectors/configured/files.js";
import { formatOfPositions, formatOfPrices } from "../../../connectors/files/shared-format.js";
import { readSettings } from "../../../connectors/index.js";
import { scratchFolder } from "../../support/scratch.js";

async function read(books, rows) {
  const folder = scratchFolder();
  folder.write("b.csv", ["portfolio,symbol,quantity", ...rows].join("\n"));
  const portfolios = books.map((name) => `${name}: { positions: b.csv }`);
  const { definition, warnings } = await readSettings(folder.write("c.yaml", `bar: 1d\nportfolios: { ${portfolios} }`));
  return { held: definition.portfolios.map(({ composition }) => composition.positions.join()), warnings };
}

test("each book takes its own rows, and a book alone takes those of a lone account", async () => {
  expect(await read(["a", "b"], ["a,X,1", "b,Y,2"])).toEqual({ held: ["X,1", "Y,2"], warnings: [] });
  expect(await read(["a"], ["U123,X,1"])).toEqual({ held: ["X,1"], warnings: [] });
});

test.each(["a", "U123"])("two books do not both take the rows of %s", (name) =>
  expect(read(["a", "b"], [`${name},X,1`])).rejects.toThrow("no row of b.csv is for portfolio b"),
);

test("rows that no book takes are told of", async () => {
  expect((await read(["tech"], ["tech,X,1", "Tech,Y,2"])).warnings).toEqual([
    expect.stringMatching(/rows of b.csv for Tech$/),
  ]);
});

test("the names of columns go to the kind of file that they fit", async () => {
  const folder = scratchFolder();
  folder.write("b.csv", "X,1,remark");
  folder.write("h.csv", "date,X\n2025-01-02,10");
  const text =
    "bar: 1d\nhistory: h.csv\nfileFormat: { columns: [symbol, quantity] }\nportfolios: { a: { positions: b.csv } }";
  await expect(historyOf(await readSettings(folder.write("c.yaml", text)))()).resolves.toMatchObject({
    name: "history",
  });
  const columns = ["time", "symbol", "price", "quantity"];
  expect([formatOfPrices({ columns }).columns, formatOfPositions({ columns }).columns]).toEqual([columns, undefined]);
});
