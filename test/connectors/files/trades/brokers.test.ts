import { expect, test } from "vitest";
import { likelyKinds } from "../../../../connectors/files/likely-kinds.js";
import { scratchFolder } from "../../../support/scratch.js";
import { BROKER_SAMPLES } from "./broker-samples.js";
import { read } from "./desk.js";

test.each(Object.entries(BROKER_SAMPLES))("a history from %s gives its trades", async (_, { text, fills }) => {
  const { trades } = await read(text);
  const shown = (one, i) => [
    new Date(one.timeMs).toISOString().slice(0, fills[i]?.[0].length),
    one.symbol,
    one.quantity,
    one.price,
  ];
  expect(trades.map((one, i) => (typeof one === "string" ? one : shown(one, i)))).toEqual(fills);
  expect(new Set(trades.map(({ id }) => id)).size).toBe(fills.length);
});

test("a statement's transfers are named, as its trades do not hold them", async () => {
  const transfers = ["Transfers,Header,Symbol,Date,Direction,Qty", "Transfers,Data,BBB,2024-03-05,In,40"];
  const { rows, said } = await read([BROKER_SAMPLES["Interactive Brokers' statement"].text, ...transfers]);
  expect([rows.length, said]).toEqual([3, expect.stringContaining('Line 18: "Transfers" moves units')]);
});

test.each(Object.entries(BROKER_SAMPLES).filter(([name]) => !/Vanguard|statement/.test(name)))(
  "a history from %s is known for one",
  async (_, { text }) => expect((await likelyKinds(scratchFolder().write("f.csv", text), {}))[0]).toBe("fills"),
);
