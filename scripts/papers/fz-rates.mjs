import { between, bySymbol, readBars, repriced } from "../study/data.mjs";

export const FILE = "daily/ecb-fx.csv";
export const CURRENCIES = ["CAD", "CNY", "GBP", "JPY", "USD"];

/** Francq and Zakoïan's 2,582 returns, both ways round, as they do not say which they took. */
export async function readRates(path) {
  const quoted = between(await readBars(path, CURRENCIES), "2005-04-01", "2015-05-05");
  return {
    "In euros": repriced(quoted, (prices) => bySymbol(CURRENCIES, (symbol) => 1 / prices[symbol])),
    "Per euro": quoted,
  };
}
