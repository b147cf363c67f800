import { DAY_MS } from "../ledger/timeline.mjs";

/** An option on a share, whose volatility is a constant, a symbol, or implied from its own quotes. */
export function addOption(random, { symbols, instruments, books }, timeline) {
  const [first, second] = symbols;
  const {
    name: underlying,
    price,
    volatility,
    split,
  } = instruments[1].exchangeRate ? first : random.pick([first, second]);
  const name = `${underlying}-OPT`;
  const yearly = Number(Math.min(4, volatility * Math.sqrt((365 * DAY_MS) / timeline.barMs)).toFixed(2));
  // After a split, an option's quotes are of other terms, and the monitor asks for those.
  const source = random.pick(["constant", "symbol", split ? "symbol" : "implied"]);
  const isImplied = source === "implied";
  const isAmerican = !isImplied && random.chance(0.3);
  const type = isAmerican ? "put" : random.pick(["call", "put"]);
  // In the money, early exercise is worth something and a quote can be too low.
  const depth = isImplied || isAmerican ? random.between(0.05, 0.1) : random.between(-0.02, 0.02);
  const expiryBar = !isImplied && random.chance(0.4) ? random.integer(10, timeline.last - 8) : timeline.last + 500;
  const option = {
    type,
    ...(isAmerican && { exercise: "american" }),
    underlying,
    strike: Math.round(price * (type === "put" ? 1 + depth : 1 - depth)),
    expiry: new Date(timeline.endOf(expiryBar) + Math.max(0, expiryBar - timeline.last) * timeline.barMs).toISOString(),
    volatility: { constant: yearly, symbol: { symbol: "VOL", unit: "percent" }, implied: "implied" }[source],
    rate: isAmerican ? 0.08 : 0.03,
    expiryBar,
  };
  instruments.push({ name, multiplier: 10, option });
  if (source !== "constant") symbols.push({ name: isImplied ? name : "VOL", price: 100 * yearly, volatility: 0.005 });
  // Beside a larger position in its underlying, so that the book's risk stays nearly linear.
  const holder = books.find(({ positions = {} }) => underlying in positions);
  if (holder) holder.positions[name] = random.integer(1, 8) * random.pick([1, -1]);
}
