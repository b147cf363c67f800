import { describe, expect, test } from "vitest";
import { replay } from "../support/cli.js";
import { dataPath, referenceValues } from "../support/market-data.js";
import { expectAbsolute } from "../support/numbers.js";
import { curveOf, DatedDesk, prefixed, shifted } from "../support/rates.js";
import { scratchFolder } from "../support/scratch.js";

const { cases, fxForwards } = referenceValues("rates.json");

const bondOf = ({ coupon, spreadBp, ...terms }) => ({
  bond: { curve: "C", ...terms, coupon: coupon / 100, spread: spreadBp / 1e4 },
});
const swapOf = ({ start, end, fixedRate, currentFixing }) => ({
  swap: {
    curve: "C",
    start,
    end,
    fixedRate: fixedRate / 100,
    currentFixing: currentFixing ? currentFixing / 100 : undefined,
  },
});

/** The book's value as its event gives it, and its one contract. */
async function valued(config, quantity, date, quotes) {
  const desk = new DatedDesk({ ...config, portfolios: { book: { positions: { X: quantity } } } });
  await desk.on(date, quotes);
  const contract = desk.contract("X");
  const dv01s = Object.fromEntries(
    contract.sensitivities.map(({ riskFactor, delta }) => [riskFactor.symbol, -0.01 * quantity * delta]),
  );
  return { queries: desk.queries, value: desk.risk().value, contract, dv01s, timeMs: desk.timeMs };
}

const total = (amounts) => Object.values(amounts).reduce((sum, amount) => sum + amount, 0);

describe.each(cases.flatMap((one) => ["zero", "par"].map((kind) => [one.name, kind, one])))(
  "%s, as %s quotes",
  (_, kind, { valuationDate, quotes, discountFactors, bonds, bills = [], swaps }) => {
    const curves = { C: curveOf(kind, Object.keys(quotes)) };
    const stress = { down: { curves: { C: -100 } }, up: { curves: { C: 100 } } };
    const held = (X, quantity, at = quotes) =>
      valued({ curves, stress, instruments: { X } }, quantity, valuationDate, at);

    async function expectAsQuantLib(instrument, quantity, { value, dirty = value, ...risk }) {
      const own = await held(instrument, quantity);
      const tolerance = 1e-8 * Math.abs(quantity);
      expectAbsolute(own.value, dirty, tolerance);
      expectAbsolute(total(own.dv01s), risk.dv01, 1e-4 * Math.abs(risk.dv01));
      for (const [tenor, dv01] of Object.entries(risk.keyRateDv01))
        expectAbsolute(own.dv01s[tenor] ?? 0, dv01, 1e-3 * Math.abs(dv01) + 1e-9 * Math.abs(risk.dv01), tenor);
      for (const [move, pnl] of [
        [1, risk.pnlUp100bp],
        [-1, risk.pnlDown100bp],
      ]) {
        expectAbsolute(
          quantity * own.contract.revaluation(own.timeMs)(own.contract.factors.map(() => move)),
          pnl,
          tolerance,
        );
        expectAbsolute((await held(instrument, quantity, shifted(quotes, move))).value - own.value, pnl, tolerance);
      }
      const { dv01, keyRateDv01 } = own.queries.positions("book").sensitivities;
      expectAbsolute(dv01, risk.dv01, 1e-4 * Math.abs(risk.dv01));
      for (const [tenor, expected] of Object.entries(risk.keyRateDv01))
        expectAbsolute(keyRateDv01.C[tenor] ?? 0, expected, 1e-3 * Math.abs(expected) + 1e-9 * Math.abs(dv01), tenor);
      const [down, up] = own.queries.stress("book").scenarios;
      expectAbsolute(down.pnl, risk.pnlDown100bp, tolerance);
      expectAbsolute(up.pnl, risk.pnlUp100bp, tolerance);
      return own;
    }

    test("discount factors", async () => {
      for (const [maturity, factor] of Object.entries(discountFactors[kind]))
        expectAbsolute((await held({ bill: { curve: "C", maturity } }, 1)).value, factor, 1e-11, maturity);
    });

    test("bonds, and a fill at the clean price", async () => {
      for (const { input, [kind]: expected } of bonds) {
        const { contract } = await expectAsQuantLib(bondOf(input), 100, expected);
        expectAbsolute(100 * contract.levelOf(expected.clean), expected.dirty, 1e-8);
      }
    });

    test("bills and swaps", async () => {
      expect(swaps.length).toBeGreaterThan(0);
      for (const { input, [kind]: expected } of bills)
        await expectAsQuantLib({ bill: { curve: "C", maturity: input.maturity } }, 100, expected);
      for (const { input, [kind]: expected } of swaps)
        await expectAsQuantLib(swapOf(input), input.side === "payFixed" ? -input.notional : input.notional, expected);
    });
  },
);

test.each(fxForwards)("a forward on $input.pair, in books of either currency", async ({ input, ...expected }) => {
  const { pair, spot, baseAmountBought, baseZeroRates, quoteZeroRates } = input;
  const [buy, sell] = [pair.slice(0, 3), pair.slice(3)];
  const config = {
    curves: {
      [buy]: curveOf("zero", Object.keys(baseZeroRates), "base"),
      [sell]: curveOf("zero", Object.keys(quoteZeroRates), "quote"),
    },
    instruments: { X: { forward: { buy, sell, rate: input.contractRate, date: input.maturity } } },
  };
  const quotes = { [pair]: spot, ...prefixed("base", baseZeroRates), ...prefixed("quote", quoteZeroRates) };
  const inBooksOf = (currency) => valued({ ...config, currency }, baseAmountBought, input.valuationDate, quotes);
  const { value, dv01s, contract } = await inBooksOf(sell);
  const dv01Of = (prefix) => total(Object.keys(dv01s).map((symbol) => (symbol.startsWith(prefix) ? dv01s[symbol] : 0)));
  expectAbsolute(value, expected.valueInQuote, 1e-4);
  expectAbsolute((baseAmountBought * contract.sensitivities[0].delta) / spot, expected.spotDelta, 1e-4);
  expectAbsolute(dv01Of("base") / expected.baseDv01InQuote, 1, 1e-6);
  expectAbsolute(dv01Of("quote") / expected.quoteDv01InQuote, 1, 1e-6);
  expectAbsolute(contract.dealing.toQuote(contract.value / contract.dealing.scale, spot), expected.forward, 1e-8);
  expectAbsolute((await inBooksOf(buy)).value, expected.valueInQuote / spot, 1e-4);
});

test("the Treasury's file is read as published, and its 10-year par bond is worth par", async () => {
  const config = {
    bar: "1d",
    curves: { USD: { quotes: "par", tenors: { "1M": "1 Mo", "2Y": "2 Yr", "10Y": "10 Yr" } } },
    instruments: { T: { bond: { curve: "USD", coupon: 0.0373, issue: "2024-09-20", maturity: "2034-09-20" } } },
    portfolios: { book: { positions: { T: 100 } } },
  };
  const { events } = await replay(scratchFolder(), config, [
    dataPath("rates/as-published/treasury-daily-treasury-rates.csv"),
  ]);
  expectAbsolute(events.findLast(({ type }) => type === "risk").value, 100, 1e-9);
});
