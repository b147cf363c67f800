import { expect, test } from "vitest";
import { DIFFERENCE } from "../../../../src/market/move-kinds.js";
import { plainQuoting } from "../../../../src/market/quoting.js";
import { calendarOf } from "../calendars.js";
import { Rig } from "./rig.js";

const CALM = Array.from({ length: 20 }, (_, i) => [i, 100 + (i % 2) / 100]);
const quoted = (changes = {}) => new Map([["A", { ...plainQuoting(calendarOf("24/7")), ...changes }]]);

test.each([
  ["non_positive_price", 0],
  ["non_positive_price", -37.63],
  ["non_positive_price", [-1, 1]],
  ["zero_quote", [0, 100]],
  ["zero_quote", [100, 0]],
  ["crossed_quote", [100.1, 100]],
  ["wide_quote", [99.4, 100.6]],
])("%s: %j", (reason, price) => {
  const rig = new Rig()
    .send([
      [1, [99.75, 100.25]],
      [2, price],
    ])
    .end();
  expect([rig.closes, rig.reasons]).toEqual([[[0, 100]], [reason]]);
});

test("a price in differences may be negative", () => {
  const rig = new Rig({ quotings: quoted({ moveKind: DIFFERENCE }) })
    .send([
      [1, 18.27],
      [2, -37.63],
    ])
    .end();
  expect([rig.closes, rig.reasons]).toEqual([[[0, -37.63]], []]);
});

test("a tick at the close is outside trading hours", () => {
  const rig = new Rig({ session: "XNYS" })
    .send([
      [21_599, 100],
      [21_600, 100.1],
    ])
    .end();
  expect([rig.closes, rig.reasons]).toEqual([[[21_540, 100]], ["market_closed"]]);
});

test("a trade is a repeat only if its symbol, id, time and price all are, also after a restart", () => {
  const first = [1, 100, "A", 0];
  const others = [
    [1, 100.1, "A", 0],
    [1, 100, "A", 1],
    [1, 100, "B", 0],
    [2, 100.2, "A", 0],
  ];
  const rig = new Rig().send([first, ...others]);
  expect(rig.reasons).toEqual([]);
  rig.restore();
  rig.send([first, others[0]]).end();
  expect([rig.closes, rig.reasons]).toEqual([[[0, 100.2, 100]], ["duplicate", "duplicate"]]);
});

test.each([
  [
    "a lone print at the end of a bar is dropped",
    [
      [59, 97.8],
      [61, 100],
    ],
    [
      [0, 100.01],
      [60, 100],
    ],
    ["off_market"],
  ],
  [
    "a confirmed crash stands",
    [
      [58, 50],
      [59, 50.1],
    ],
    [[0, 50.1]],
    [],
  ],
  [
    "a crash confirmed in the next bar shows there",
    [
      [59, 50],
      [61, 50.1],
    ],
    [
      [0, 100.01],
      [60, 50.1],
    ],
    [],
  ],
  [
    "a bar's only print stands",
    [[61, 50]],
    [
      [0, 100.01],
      [60, 50],
    ],
    [],
  ],
  ["a doubted last print of all is counted", [[59, 50]], [[0, 100.01]], ["off_market"]],
])("%s", (_, ticks, closes, reasons) => {
  const rig = new Rig().send([...CALM, ...ticks]).end();
  expect([rig.closes, rig.reasons]).toEqual([closes, reasons]);
});

test("the closes of finished bars are never doubted", () => {
  expect(new Rig().send([...CALM, [59, 50]], { areCloses: true }).end().closes).toEqual([[0, 50]]);
});
