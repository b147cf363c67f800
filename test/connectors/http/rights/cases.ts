// What a desk can ask of each operation of the OpenAPI document. One process and a cluster are held to the same cases.
import { expect } from "vitest";
import { asked, FOREIGN, HEAD, RATES } from "./floor.js";

const NOTHING = {
  book: "no-book",
  limit: "no-limit",
  trade: "no-trade",
  incident: "no-incident",
  approved: "T901",
  requested: "T902",
  unwanted: "T903",
};

const plain = (...queries) => ({ general: queries.length > 0 ? queries.map((query) => ({ query })) : [{}] });
const ofBook = { naming: ({ book }) => [{ query: `portfolio=${book}` }] };
const fill = (portfolio, id) => ({ id, portfolio, symbol: "AAA", quantity: 1 });

/** `general` requests name nothing. `naming` gives those that name a book, or something that belongs to one. */
const CASES = {
  getConsole: plain(),
  getConsoleScript: plain(),
  getConsoleStyle: plain(),
  getHealth: plain(),
  getReadiness: plain(),
  getMetrics: plain(),
  getCaller: plain(),
  getOpenApi: plain(),
  getRisk: { ...plain("", "model=simple"), ...ofBook },
  getContributions: { ...plain("portfolio=rates"), ...ofBook },
  getStress: ofBook,
  getPositions: { ...plain("portfolio=rates"), ...ofBook },
  getPortfolios: plain(),
  getBacktests: { ...plain(), ...ofBook },
  getHistory: ofBook,
  getTrafficLights: plain(),
  getModel: ofBook,
  getIncidents: plain("", "state=firing"),
  acknowledgeIncident: { naming: ({ incident }) => [{ body: { incident } }] },
  commentOnIncident: { naming: ({ incident }) => [{ body: { incident, comment: "Seen" } }] },
  getLimits: plain(),
  requestTemporaryLimit: { naming: ({ limit }) => [{ body: asked(limit) }] },
  revokeTemporaryLimit: { naming: ({ approved }) => [{ id: approved, body: {} }] },
  approveTemporaryLimit: { naming: ({ requested }) => [{ id: requested, body: {} }] },
  rejectTemporaryLimit: { naming: ({ unwanted }) => [{ id: unwanted, body: {} }] },
  postFills: {
    naming: ({ book, trade }) => [
      { body: fill(book, "new") },
      { body: [fill("rates", "alongside"), fill(book, "second")] },
      { body: { ...fill(book, "correction"), corrects: trade } },
      { body: { id: "cancel", portfolio: book, cancels: trade } },
      { body: { id: "snapshot", portfolio: book, positions: { AAA: 110 } } },
    ],
  },
  getFills: plain("", "limit=1"),
  getTrades: { ...plain("", "limit=1", "id=first", "id=theirs", "state=corrected"), ...ofBook },
  whatIf: {
    naming: ({ book }) => [
      { body: { portfolio: book, trades: [{ symbol: "AAA", quantity: -105 }] } },
      { body: { trades: [fill("rates", "a"), fill(book, "b")] } },
    ],
  },
  getAudit: plain("", "last=2", "limit=2", "format=csv"),
  // Its messages are checked by those who hold a socket.
  stream: { general: [{ status: 426 }] },
};

const takesNames = ({ parameters, requestBody }) =>
  requestBody !== undefined || parameters.some((field) => field.in === "path" || /portfolio|^id$/.test(field.name));

/** In the order of the cases. It fails for an operation that has none, or that takes a name which its case never gives. */
export function operationsOf({ paths }) {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.values(methods).map((operation) => ({ path, name: operation.operationId, isNamed: takesNames(operation) })),
  );
  expect(operations.map(({ name }) => name).sort()).toEqual(Object.keys(CASES).sort());
  expect(operations.filter(({ name, isNamed }) => isNamed && !CASES[name].naming)).toEqual([]);
  return Object.entries(CASES).map(([name, cases]) => ({ ...operations.find((one) => one.name === name), ...cases }));
}

const send = (ask, { path }, { id, query, body }) =>
  ask(RATES, `${path.replace("{id}", id)}${query ? `?${query}` : ""}`, body);

/** Each request that names what is another's gets the answer of one that names nothing, and changes nothing. */
export async function expectNoTrespass(ask, operations, { sibling, parent }) {
  const state = async () => {
    const paths = ["portfolios", "limits", "incidents", "fills", "trades"];
    const [portfolios, { temporary }, { incidents }, ...trades] = await Promise.all(
      paths.map(async (path) => (await ask(HEAD, path)).body),
    );
    // A stall of the machine can open an incident about a feed.
    return [portfolios, temporary, incidents.filter(({ portfolio }) => portfolio), trades];
  };
  const before = await state();
  for (const operation of operations.filter(({ naming }) => naming)) {
    const answersAbout = async (names) => {
      const given = Object.values(names).sort((a, b) => b.length - a.length);
      const answers = await Promise.all(operation.naming(names).map((request) => send(ask, operation, request)));
      return answers.map(({ status, body }) => [
        status,
        given.reduce((text, name) => text.replaceAll(name, "NAME"), JSON.stringify(body)),
      ]);
    };
    const [ofNothing, ...ofOthers] = await Promise.all([NOTHING, sibling, parent].map(answersAbout));
    expect(new Set(ofNothing.map(([status]) => status)), operation.name).toEqual(new Set([404]));
    expect(ofOthers, operation.name).toEqual([ofNothing, ofNothing]);
  }
  expect(await state()).toEqual(before);
}

/** Makes every request that the desk may, and returns the answers by operation. None holds a foreign name. */
export async function ownAnswers(ask, operations, { own }) {
  const answers = {};
  for (const operation of operations) {
    answers[operation.name] = [];
    for (const request of [...(operation.general ?? []), ...(operation.naming?.(own) ?? [])]) {
      const { status, body } = await send(ask, operation, request);
      const text = JSON.stringify(body);
      const expected = operation.name === "getReadiness" ? [200, 503] : [request.status ?? 200];
      expect(expected, `${operation.name}: ${text.slice(0, 300)}`).toContain(status);
      expect(text, operation.name).not.toMatch(FOREIGN);
      answers[operation.name].push(body);
    }
  }
  return answers;
}
