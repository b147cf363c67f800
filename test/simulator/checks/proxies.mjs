// A book is not `ok` on a proxy, and names it.

/** A quarter of the window. */
export const returnsToJoin = ({ model }) => model.window / 4;

export const isProxied = ({ reason }) => / is a proxy for /.test(reason ?? "");

export function checkProxies({ desk, ledger, verdict }, { books }) {
  for (const { name } of desk.instruments.filter(({ proxy }) => proxy)) {
    const ownBar = ledger.prices.get(name).symbol.firstBar + returnsToJoin(desk);
    for (const book of books.values()) {
      const [low, high] = book.expected.quantities.get(ledger.instruments.get(name)) ?? [0, 0];
      if (!book.figure || book.bar >= ownBar || low * high <= 0) continue;
      if (book.figure.status === "ok") verdict.fail("proxy", `${book.name} is ok, and ${name} lacks history`);
      if (isProxied(book.figure)) verdict.count("proxies: named");
    }
  }
}
