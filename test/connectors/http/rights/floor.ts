// A firm with two desks. Every name that the rates desk must not learn matches FOREIGN.
import { expect } from "vitest";

export const FOREIGN = /kestrel|BBB/;

export const [RATES, KESTREL, HEAD, RISK] = ["rates", "kestrel", "head", "risk"].map((name) => name.padEnd(32, "0"));

export const TOKENS = [
  { name: "rates-desk", token: RATES, roles: ["trade", "approve"], portfolios: ["rates"] },
  { name: "kestrel-desk", token: KESTREL, roles: ["trade", "approve"], portfolios: ["kestrel"] },
  { name: "head", token: HEAD, roles: ["trade", "approve"] },
  { name: "risk", token: RISK, roles: ["approve"] },
];

/** @param size Scales all that is not the rates desk's. */
export const floor = (size = 1) => ({
  portfolios: {
    "kestrel-firm": {},
    kestrel: { parent: "kestrel-firm", positions: { AAA: 70 * size, BBB: -50 * size } },
    rates: { parent: "kestrel-firm" },
    swaps: { parent: "rates", positions: { AAA: 100 } },
  },
  limits: [
    { id: "kestrel-firm-gross", portfolio: "kestrel-firm", measure: "gross", max: 8000 * size },
    { id: "kestrel-firm-net", portfolio: "kestrel-firm", measure: "net", max: 15_000 * size ** 2 },
    { id: "kestrel-gross", portfolio: "kestrel", measure: "gross", max: 1000 },
    { id: "rates-gross", portfolio: "rates", measure: "gross", max: 50_000 },
    { id: "swaps-net", portfolio: "swaps", measure: "net", max: 1000 },
  ],
});

export const asked = (limit, comment = "Client order") => ({ limit, max: 900, expires: "1h", comment });

/**
 * Gives each book an incident, fills and temporary limits, and returns their names.
 * @param ask (token, path, body) gives the status and the body of the answer.
 */
export async function populate(ask, size = 1) {
  const granted = async (...request) => {
    const { status, body } = await ask(...request);
    expect(status, JSON.stringify(body)).toBe(200);
    return body;
  };
  const { incidents } = await granted(HEAD, "incidents");
  const namesOf = async (book, limit, symbol, quantity) => {
    const trade = `${book}-fill`;
    const incident = incidents.find((other) => other.limit === limit).id;
    await granted(HEAD, "fills", { id: trade, portfolio: book, symbol, quantity });
    await ask(HEAD, "fills", { id: `${book}-refused`, portfolio: book, symbol });
    const wrong = { id: `${book}-wrong`, portfolio: book, symbol, quantity, price: 1 };
    await granted(HEAD, "fills", [wrong, { ...wrong, id: `${book}-corrected`, corrects: wrong.id, price: 2 }]);
    await granted(HEAD, "incidents/comment", { incident, comment: `Of ${book}` });
    const request = async () => (await granted(HEAD, "limits/temporary", asked(limit, `For ${book}`))).id;
    const [approved, requested, unwanted] = [await request(), await request(), await request()];
    await granted(RISK, `limits/temporary/${approved}/approve`, {});
    return { book, limit, trade, incident, approved, requested, unwanted };
  };
  const names = {
    own: await namesOf("swaps", "swaps-net", "AAA", 3),
    sibling: await namesOf("kestrel", "kestrel-gross", "BBB", -7 * size),
    parent: await namesOf("kestrel-firm", "kestrel-firm-gross", "BBB", -size),
  };
  // These are about both desks: a trade that is moved from one to the other, and a cancel in the wrong book.
  const moved = { id: "first", portfolio: "swaps", symbol: "AAA", quantity: 1 };
  await granted(HEAD, "fills", [moved, { ...moved, id: "kestrel-moved", corrects: "first", portfolio: "kestrel" }]);
  await granted(HEAD, "fills", { ...moved, id: "theirs", portfolio: "kestrel" });
  expect((await ask(HEAD, "fills", { id: "astray", portfolio: "swaps", cancels: "theirs" })).status).toBe(409);
  // So that a count of the firm's would differ too.
  if (size > 1) {
    const extra = { id: "kestrel-extra", portfolio: "kestrel", symbol: "BBB" };
    await ask(HEAD, "fills", extra);
    await granted(HEAD, "fills", { ...extra, quantity: 1, price: 1 });
  }
  return names;
}
