// QuantLib's values, against contracts as a config describes them.
import { expect, test } from "vitest";
import { START_MS, select, TestDesk } from "../support/desk.js";
import { referenceValues } from "../support/market-data.js";
import { expectAbsolute } from "../support/numbers.js";

const reference = referenceValues("options.json");
const DAY_MS = 86_400_000;
/** The first bar ends at the start of the next date. */
const dateAfter = (days) => new Date(START_MS + (days + 1) * DAY_MS).toISOString().slice(0, 10);
const FUTURE = { future: { root: "F", expiry: "2040-01-01" } };

async function marked({ type, strike, days, rate, dividendYield, exercise }, terms, underlying, quotes) {
  const expiry = `${dateAfter(days)}T00:00:00Z`;
  const option = { type, underlying: "S", strike, expiry, rate, dividendYield, exercise, ...terms };
  const desk = new TestDesk({
    instruments: { S: underlying, O: { option } },
    portfolios: { book: { positions: { O: 1 } } },
  });
  await desk.bar(quotes);
  const contract = desk.parts.contracts.get("O");
  const greeks = () => ({
    price: contract.value,
    delta: contract.sensitivities[0].delta / quotes.S,
    gamma: contract.gamma()[0][0] / quotes.S ** 2,
    vega: 100 * contract.unmodelledVega,
  });
  return { desk, greeks };
}

test.each(reference.black76)("Black-76: $input", async ({ input, ...expected }) => {
  const { greeks } = await marked(input, { volatility: input.volatility }, FUTURE, { S: input.future });
  for (const [name, value] of Object.entries(greeks())) expectAbsolute(value, expected[name], 1e-9, name);
});

test.each(reference.bachelier)("Bachelier: $input", async ({ input, price }) => {
  const underlying = { ...FUTURE, differences: true };
  const { greeks } = await marked(input, { volatility: input.normalVolatility }, underlying, { S: input.future });
  expectAbsolute(greeks().price, price, 1e-9);
});

test.each(reference.american)("American: $input", async ({ input, ...expected }) => {
  const terms = { volatility: input.volatility, exercise: "american" };
  const { price, delta, gamma, vega } = (await marked(input, terms, {}, { S: input.spot })).greeks();
  expectAbsolute(price, expected.price, 1e-4 * input.strike, "price");
  expectAbsolute(delta, expected.delta, 1e-3, "delta");
  expectAbsolute(gamma, expected.gamma, 0.02 * expected.gamma, "gamma");
  expectAbsolute(vega, expected.vega, 0.02 * expected.vega, "vega");
});

test.each(reference.americanCashDividends)("American with cash dividends: $input", async ({ input, ...expected }) => {
  const dividends = Object.fromEntries(input.dividends.map(({ days, amount }) => [dateAfter(days), amount]));
  const terms = { volatility: input.volatility, exercise: "american" };
  const { greeks } = await marked(input, terms, { dividends }, { S: input.spot });
  expectAbsolute(greeks().price, expected.finiteDifference800, 1e-4 * input.strike);
});

test.each(reference.impliedVolatility)("implied: $input", async ({ input, volatility, vega }) => {
  const { desk, greeks } = await marked(input, { volatility: "implied" }, {}, { S: input.spot, O: input.price });
  // The prices have twelve digits, and an American one is met to 0.01 per 100.
  const priceError = input.exercise === "american" ? 1e-4 * input.strike : 1e-9;
  expectAbsolute(desk.parts.market.peek("O#IV").spot, volatility, priceError / vega);
  expectAbsolute(greeks().price, input.price, 1e-7);
});

test.each(reference.noImpliedVolatility)("no implied volatility $why", async ({ input, why }) => {
  const { desk } = await marked(input, { volatility: "implied" }, {}, { S: input.spot, O: input.price });
  const reason = why.startsWith("below") ? "below its intrinsic value" : "above its upper bound";
  expect(select(desk.events, { type: "alert", kind: "data" })).toMatchObject([
    { message: expect.stringContaining(reason) },
  ]);
});
