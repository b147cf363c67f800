export const FIRM_SYMBOLS = ["A", "B", "C", "D"];

const books = Array.from({ length: 6 }, (_, i) => [
  `book${i}`,
  {
    parent: i < 3 ? "east" : "west",
    positions: { [FIRM_SYMBOLS[i % 4]]: 100 + 10 * i, [FIRM_SYMBOLS[(i + 1) % 4]]: -40 },
  },
]);

/** Three levels of books, with limits that prices of about 100 moving by 0.1% cross now and then. */
export const FIRM = {
  bar: "1m",
  models: { main: { window: 100, refitEvery: 20, refitDelay: 4 }, simple: { method: "riskmetrics", window: 100 } },
  horizons: [1, 5],
  portfolios: { ...Object.fromEntries(books), east: { parent: "firm" }, west: { parent: "firm" }, firm: {} },
  limits: [
    { id: "firm-var", portfolio: "firm", measure: "var", max: 95, warnAt: 0.8 },
    { id: "east-gross", portfolio: "east", measure: "gross", max: 1000 },
    ...books.map(([portfolio]) => ({ id: `${portfolio}-es`, portfolio, measure: "es", max: 30 })),
  ],
};

export const byId = (events) => events.toSorted((a, b) => (a.id < b.id ? -1 : 1));
