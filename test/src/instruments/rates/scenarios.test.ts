import { describe, expect, test } from "vitest";
import { SharedWork } from "../../../../src/instruments/scenarios.js";
import { inEachScenario } from "../../../../src/instruments/sensitivity.js";
import { Random } from "../../../../src/math/sampling/random.js";
import { select, sortedTail } from "../../../support/desk.js";
import { expectRelative } from "../../../support/numbers.js";
import { configOf, curveOf, DAY_MS, DatedDesk, QUOTES, randomQuotes } from "../../../support/rates.js";

const DATE = "2024-06-14";
const bond = (maturity, coupon, spread) => ({ bond: { curve: "USD", coupon, issue: "2020-01-01", maturity, spread } });
const strip = (maturity) => ({ bill: { curve: "USD", maturity } });
const instruments = {
  B7: bond("2031-06-20", 0.05),
  B25: bond("2049-02-15", 0.03),
  B25b: bond("2049-08-15", 0.03),
  B50: bond("2074-02-15", 0.04),
  CREDIT: bond("2036-03-01", 0.07, { symbol: "OAS", unit: "percent" }),
  S14: strip("2038-06-14"),
  S19: strip("2043-06-14"),
  S27: strip("2051-06-14"),
  DUE: strip("2024-06-18"),
  IRS: { swap: { curve: "USD", fixedRate: 0.042, start: "2023-06-19", end: "2031-06-19" } },
};
const everything = Object.fromEntries(Object.keys(instruments).map((symbol) => [symbol, 1]));

describe.each(["par", "zero"])("on a %s curve, the mapped VaR is within 1% of the fully revalued one", (quotes) => {
  // Ten days of the worst markets: 40bp in the level, and 12bp apart from it at each tenor.
  const random = new Random(3);
  const levels = Float64Array.from({ length: 300 }, () => 0.4 * random.normal());
  const moves = new Map(
    [...Object.keys(QUOTES), "OAS"].map((symbol) => [symbol, levels.map((level) => level + 0.12 * random.normal())]),
  );

  test("for each instrument and for hedged books", async () => {
    const desk = new DatedDesk(
      configOf(instruments, everything, { curves: { USD: curveOf(quotes, Object.keys(QUOTES)) } }),
    );
    await desk.on(DATE, { ...QUOTES, OAS: 2 });
    const [untilMs, shared] = [desk.timeMs + 10 * DAY_MS, new SharedWork()];
    const profitsOf = (symbol) => {
      const contract = desk.contract(symbol);
      const columns = contract.factors.map((factor) => moves.get(factor.symbol));
      return [
        contract.profitsIn(columns, untilMs, "full", shared),
        inEachScenario(contract.revaluation(untilMs), columns),
      ];
    };
    const profits = new Map(Object.keys(instruments).map((symbol) => [symbol, profitsOf(symbol)]));
    const deltasOf = (symbol) => desk.contract(symbol).sensitivities.map(({ delta }) => delta);
    const durationOf = (symbol) => deltasOf(symbol).reduce((sum, delta) => sum + delta);
    const hedged = (long, short) => ({ [long]: 1, [short]: -durationOf(long) / durationOf(short) });
    // The butterfly has no delta to either end of its stretch, so that little is left but convexity.
    const [[a, b], [c, d], [e, f]] = ["S14", "S19", "S27"].map((symbol) => deltasOf(symbol).slice(-2));
    const butterfly = { S14: c * f - d * e, S19: e * b - f * a, S27: a * d - b * c };
    const books = [
      ...Object.keys(instruments).map((symbol) => ({ [symbol]: 1 })),
      hedged("B25", "B25b"),
      hedged("B7", "IRS"),
      hedged("B50", "S27"),
      butterfly,
    ];
    for (const book of books)
      for (const side of [1, -1]) {
        const [mapped, full] = [0, 1].map((way) => {
          const losses = levels.map((_, s) =>
            Object.entries(book).reduce((sum, [symbol, units]) => sum - side * units * profits.get(symbol)[way][s], 0),
          );
          return sortedTail(losses, 0.01).var;
        });
        expectRelative(mapped, full, 0.01, `${side} × ${Object.keys(book)}`);
      }
  });
});

test("every way of valuing a mixed book gives about the same VaR, over one day and ten", async () => {
  const common = { window: 250, bands: false };
  const models = {
    main: { method: "fhs", ...common },
    blend: { method: "blend", ...common },
    parametric: { method: "parametric", ...common },
    second: { method: "fhs", options: "delta-gamma", ...common },
  };
  const desk = new DatedDesk(
    configOf(instruments, { B7: 1e6, CREDIT: 1e6, IRS: -5e5, DUE: 1e6 }, { models, horizons: [1, 10] }),
  );
  await desk.upTo(DATE, randomQuotes({ ...QUOTES, OAS: 2 }, 260), true);
  const events = await desk.give({ kind: "start" });
  for (const horizon of ["1", "10"]) {
    const figures = select(events, { type: "risk", horizon });
    expect(figures.map(({ status }) => status)).toEqual(["ok", "ok", "ok", "ok"]);
    const varOf = (model) => figures.find((figure) => figure.model === model).var;
    expectRelative(varOf("second"), varOf("main"), 0.005);
    for (const model of ["blend", "parametric"]) expectRelative(varOf(model), varOf("main"), 0.25, model);
  }
});
