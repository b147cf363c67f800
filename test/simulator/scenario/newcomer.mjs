/** A share that was listed just before the run, and has another for its proxy. */
export function addNewcomer(random, { symbols, instruments, books }) {
  const [name, price] = ["NEW", random.integer(20, 200)];
  symbols.push({ name, price, volatility: random.between(0.002, 0.004), firstBar: random.integer(-10, -3) });
  instruments.push({ name, proxy: { symbol: symbols[0].name, beta: random.between(0.5, 1.5) } });
  random.pick(books.filter((book) => book.positions)).positions[name] = Math.round(50_000 / price);
}
