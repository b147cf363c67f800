import { expect, test } from "vitest";
import { readForecasts } from "../../../../connectors/files/forecasts.js";
import { scratchFolder } from "../../../support/scratch.js";

/** In per cent. With a VaR of 2, only the loss on the second day is a violation. */
const PNL = [0.5, -2.5, 2.25, 2.5, -0.75];

function read(header, cellsOf, { confidence = 0.99, columns = undefined, time = (i) => `2024-01-0${i + 1}` } = {}) {
  const lines = PNL.map((pnl, i) => [time(i), ...cellsOf(pnl)].join());
  const path = scratchFolder().write("f.csv", [header, ...lines].join("\n"));
  return readForecasts(path, { columns: columns?.split(",") }, confidence);
}

async function expectRight(reading, note = /./) {
  const { observations, notes } = await reading;
  expect(observations.map((one) => (2 * one.pnl) / one.var)).toEqual(PNL.map((pnl) => expect.closeTo(pnl, 9)));
  expect(observations[0].var).toBeGreaterThan(0);
  expect(notes.join("\n") || "none").toMatch(note);
  return observations[0];
}

test.each([
  ["date,pnl,var,es", (pnl) => [pnl, -2, -3], /"var" is negative/],
  ["date,loss,var_95,var_99,var_995", (pnl) => [-pnl, 1, 2, 3], /"loss" counts a loss as positive/],
  ['"","alpha(1%)","alpha(5%)","realized"', (pnl) => [-0.02, -0.01, pnl / 100], /The VaR is "alpha\(1%\)"/],
  ["Date,P&L,VaR 99%", (pnl) => [`${pnl}%`, "2%"], /hundredths/],
  ["Date,Return,VaR", (pnl) => [pnl / 100, "2%"], /in fractions/],
  ["Date,Return (%),95% VaR,99% VaR", (pnl) => [pnl, 0.01, 0.02], /in fractions/],
  ["date,ret,VaR_0.05,VaR_0.01,hit_0.01", (pnl) => [pnl, -1, -2, 0], /VaR_0.01/],
  ["date,actual,NormalVaR99", (pnl) => [pnl, 2], /NormalVaR99/],
  ["date,returns,VaR_1,VaR_5", (pnl) => [pnl, -2, -1], /VaR_1/],
  ['"","alpha.1..","alpha.5..","realized"', (pnl) => [-2, -1, pnl], /alpha.1/],
  ["date,pnl,1-day VaR (99%),VaR breach", (pnl) => [pnl, 2, Number(pnl < -2)], /1-day/],
])("%s is read with a note", (header, cellsOf, note) => expectRight(read(header, cellsOf), note));

test("an ES is used only at the level of the VaR", async () => {
  expect((await expectRight(read("date,pnl,var_975,es_975,var_99,es_99", (pnl) => [pnl, 1, 2, 2, 3]))).es).toBe(3);
  expect(
    (
      await expectRight(
        read("date,pnl,VaR 99%,ES 97.5%", (pnl) => [pnl, 2, 2.1]),
        /No ES/,
      )
    ).es,
  ).toBeUndefined();
});

test("rows may have serial dates, only numbers, or a level each", async () => {
  const serial = await expectRight(
    read("time,pnl,var", (pnl) => [pnl, 2], { time: (i) => 45_292 + i }),
    /serial/,
  );
  expect(serial.timeMs).toBe(Date.UTC(2024, 0, 1));
  await expectRight(
    read('"","pnl","var"', (pnl) => [pnl, 2], { time: (i) => `"${i + 1}"` }),
    /numbered/,
  );
  const both = (pnl) => [pnl, 2, `0.99\n2024-02-01,0,1,0.95`];
  await expectRight(read("date,pnl,var,confidence", both), /left out: 5/);
  await expect(read("date,pnl,var,confidence", both, { confidence: 0.9 })).rejects.toThrow("--confidence 0.99 or");
});

test("no option turns losses into gains", () =>
  expectRight(read("date,loss,var_99", (pnl) => [-pnl, 2], { columns: "time,pnl,var" })));

const AS_IS = (pnl) => [pnl, 2];
test.each([
  ["date,x,var", (pnl) => [-pnl, 2], /"loss" if it is positive/, { columns: "date,loss,var" }],
  ["date,x,var", AS_IS, /"pnl" if a loss is negative/, { columns: "date,pnl,var" }],
  ["date,pnl,q", AS_IS, /head the VaR "var"/, { columns: "date,pnl,var" }],
  ["date,pnl,var_95", AS_IS, /--confidence 0.95/, { confidence: 0.95 }],
  ["date,loss,hs_var,t_var", (pnl) => [-pnl, 2, 3], /--columns date,loss,hs_var, /, { columns: "date,loss,hs_var," }],
  ["date,pnl,var", (pnl) => [pnl / 100, 2], /different units.*\(%\)/, { columns: "date,pnl,var (%)" }],
  ["date,pnl,var", (pnl) => [pnl, 0.02], /different units.*\(%\)/, { columns: "date,pnl (%),var" }],
  ["date,actual,var,hit", (pnl) => [-pnl, 2, pnl < -2], /head it "loss"/, { columns: "date,loss,var,hit" }],
  ["date,loss,var", (pnl) => [pnl, -2], /head it "pnl" in the file/, { header: "date,pnl,var" }],
  ["date,loss,var", (pnl) => [-pnl, -2], /make the VaR and the losses positive/, { cellsOf: (pnl) => [-pnl, 2] }],
  ["date,pnl,var", (pnl) => [pnl, pnl < 0 ? "2%" : 2], /write % in all or none/, { cellsOf: AS_IS }],
  ["date,pnl,var", (pnl) => [pnl * 1e4, "2%"], /restate the other/, { cellsOf: (pnl) => [pnl * 1e4, 2e4] }],
])("%s is refused with a remedy that works (%#)", async (header, cellsOf, cause, remedy) => {
  await expect(read(header, cellsOf)).rejects.toThrow(cause);
  await expectRight(read(remedy.header ?? header, remedy.cellsOf ?? cellsOf, remedy));
});

test("a VaR that really is out of all proportion is scored once the headings name one unit", async () => {
  const { observations, notes } = await read("date,pnl (USD),var (USD)", (pnl) => [pnl / 100, 2]);
  expect([observations[0].var, notes]).toEqual([2, [expect.stringContaining("different units")]]);
});
