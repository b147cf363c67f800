import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { LETTER } from "../../../../connectors/http/letters.js";
import { openApiDocument } from "../../../../connectors/http/openapi.js";
import { inquire, requestFor } from "../../../../connectors/http/questions.js";
import { ROUTES } from "../../../../connectors/http/routes.js";
import { SNAPSHOT } from "../../../../connectors/http/stream/messages.js";
import { settingsOf } from "../../../../src/config/load.js";
import { CONFIG, eventually, served } from "../served.js";
import { expectNoTrespass, operationsOf, ownAnswers } from "./cases.js";
import { asked, FOREIGN, floor, HEAD, KESTREL, populate, RATES, RISK, TOKENS } from "./floor.js";

const START_MS = Date.UTC(2025, 0, 6, 10);

async function open(config = floor()) {
  const server = { tokens: TOKENS, maxComputationsPerSecond: 10_000, heartbeat: "1h" };
  const api = await served({ ...config, server, startMs: START_MS });
  return {
    ...api,
    ask: (as, path, body) => (body ? api.post(path, body, { as }) : api.get(path, { as })),
    read: async (as, path) => (await api.get(path, { as })).body,
    async reload(changes) {
      const { definition, rules } = settingsOf({ ...CONFIG, ...config, ...changes });
      await api.monitor.reload(definition, rules);
    },
    async stream(token) {
      const stream = await api.listen(["tailwatch", `bearer.${token}`]);
      const ofType = (wanted) => stream.messages.filter(({ type }) => type === wanted);
      await eventually(() => expect([ofType("snapshot").length, ofType("heartbeat").length]).toEqual([1, 1]));
      return { ...stream, ofType };
    },
  };
}

const booksIn = (items) => [...new Set(items.map(({ portfolio }) => portfolio))].sort();

/** Without the wall clock, and the counters that the whole firm shares. */
const comparable = (value) =>
  JSON.stringify(value, (key, item) => (key === "number" || key === "next" ? undefined : item))
    .replace(/20(2[6-9]|[3-9]\d)-[\d-]+T[\d:.]+Z/g, "NOW")
    .replace(/([|+])\d+(?=[|"\\])/g, "$1N")
    .replace(/\\r\\n\d+,/g, "")
    .replace(/(_seconds(_total)?(\{[^}]*\})?) [\d.e-]+/g, "$1")
    .split(/(?<=\},|\\n)/);

test("no route shows or changes what is another desk's or a parent's, and no answer depends on it", async () => {
  const outcomes = [];
  for (const size of [1, 40]) {
    const api = await open(floor(size));
    const operations = operationsOf(await api.read(RATES, "openapi.json"));
    const [stream, whole] = [await api.stream(RATES), await api.stream(HEAD)];
    for (const price of [100, 96, 96]) await api.tick(price, 50);
    const names = await populate(api.ask, size);
    await expectNoTrespass(api.ask, operations, names);
    const answers = await ownAnswers(api.ask, operations, names);

    for (const price of [97, 97]) await api.tick(price, 50);
    const lastBar = (await api.read(HEAD, "risk")).figures[0].time;
    await eventually(() => expect(whole.events().at(-1).time).toBe(lastBar));
    const ofRates = () => whole.events().filter(({ portfolio }) => ["rates", "swaps"].includes(portfolio));
    await eventually(() => expect(stream.events()).toEqual(ofRates()));
    expect(new Set(stream.events().map(({ type }) => type)).size).toBe(3);
    expect(JSON.stringify(stream.messages)).not.toMatch(FOREIGN);
    outcomes.push({ ...answers, stream: [stream.ofType("snapshot"), stream.events()] });
  }
  for (const name of Object.keys(outcomes[0]))
    expect(comparable(outcomes[1][name]), name).toEqual(comparable(outcomes[0][name]));
});

test("a route without a case fails that test, and so does one that has begun to take a book", () => {
  const { paths } = openApiDocument(ROUTES);
  const added = { get: { operationId: "getPositions", parameters: [] } };
  const widened = { get: { operationId: "getLimits", parameters: [{ name: "portfolio", in: "query" }] } };
  expect(operationsOf({ paths })).toHaveLength(ROUTES.length);
  expect(() => operationsOf({ paths: { ...paths, "/api/v1/new": added } })).toThrow();
  expect(() => operationsOf({ paths: { ...paths, "/api/v1/limits": widened } })).toThrow();
});

test("a desk gets all that the firm's token gets of its books", async () => {
  const api = await open();
  for (const price of [100, 96, 96]) await api.tick(price, 50);
  await populate(api.ask);
  const isOwn = ({ portfolio, raw }) => ["rates", "swaps"].includes(raw ? JSON.parse(raw).portfolio : portfolio);
  for (const [path, ...lists] of [
    ["risk", "figures"],
    ["backtests", "backtests", "rankings"],
    ["traffic-lights", "lights"],
    ["incidents", "incidents"],
    ["limits", "limits", "temporary"],
    ["fills", "pending", "refused"],
    ["audit", "records"],
  ]) {
    const [own, whole] = [await api.read(RATES, path), await api.read(HEAD, path)];
    for (const list of lists) {
      expect(own[list], list).toEqual(whole[list].filter(isOwn));
      expect(own[list].length, list).toBeGreaterThan(0);
    }
  }
  const lines = async (as) => (await api.read(as, "/metrics")).split("\n");
  const ofBooks = (all) => all.filter((line) => /portfolio="(rates|swaps)"/.test(line) && !line.includes("seconds"));
  const own = await lines(RATES);
  expect(ofBooks(own)).toEqual(ofBooks(await lines(HEAD)));
  expect(own).toEqual(
    expect.arrayContaining(["tailwatch_feed_stale 0", 'tailwatch_incidents_open{kind="limit",severity="critical"} 1']),
  );
  expect(own.join()).not.toMatch(/fills_total|process_/);
  const { portfolios } = await api.read(RATES, "portfolios");
  expect(portfolios.map(({ name, parent }) => [name, parent])).toEqual([
    ["rates", undefined],
    ["swaps", "rates"],
  ]);
  expect(await api.read(RATES, "me")).toMatchObject({ name: "rates-desk", portfolios: ["rates"] });
});

test("a what-if judges the desk's limits alone, and says so where there are others above", async () => {
  const api = await open();
  const question = { trades: [{ portfolio: "rates", symbol: "AAA", quantity: 100 }] };
  const whatIf = async (as) => (await api.ask(as, "what-if", question)).body;
  const [own, whole] = [await whatIf(RATES), await whatIf(HEAD)];
  expect(whole.fits).toBe(false);
  expect(whole).not.toHaveProperty("unchecked");
  expect(own).toMatchObject({ fits: true, unchecked: expect.stringContaining("not checked") });
  // 50,000 of gross, less the 10,000 that are held, in steps of 10,000.
  expect(own.largest).toMatchObject({ boundBy: "rates-gross", scale: expect.closeTo(4, 5) });
  await api.reload({ limits: floor().limits.slice(2) });
  expect(await whatIf(RATES)).toEqual({ ...own, unchecked: undefined });
});

test("rights follow a reload that moves books and limits, also on an open stream", async () => {
  const api = await open();
  const { own, sibling } = await populate(api.ask);
  const stream = await api.stream(RATES);
  const { portfolios, limits } = floor();
  await api.reload({
    portfolios: { ...portfolios, swaps: { ...portfolios.swaps, parent: "kestrel" }, repo: { parent: "rates" } },
    limits: limits.map((limit) => (limit.id === sibling.limit ? { ...limit, portfolio: "repo" } : limit)),
  });
  await eventually(() => expect(booksIn(stream.ofType("snapshot").at(-1).figures)).toEqual(["rates", "repo"]));
  expect(booksIn(stream.events())).not.toContain("swaps");
  await expectNoTrespass(api.ask, operationsOf(openApiDocument(ROUTES)), { sibling: own, parent: own });
  for (const path of ["risk", "incidents", "limits", "fills", "trades", "audit", "/metrics"])
    expect(JSON.stringify(await api.read(RATES, path)).replaceAll(sibling.limit, ""), path).not.toMatch(
      /swaps|kestrel/,
    );
  expect((await api.read(RATES, "limits")).temporary).toEqual([]);
  expect((await api.ask(KESTREL, "risk?portfolio=swaps")).status).toBe(200);
  const { incidents } = await api.read(KESTREL, "incidents");
  expect(incidents.find(({ id }) => id === sibling.incident)).toMatchObject({
    state: "resolved",
    portfolio: "kestrel",
  });
});

test("to a desk, another's trade is one that has not come, before it comes and after", async () => {
  const api = await open();
  const theirs = (id) => ({ id, portfolio: "kestrel", symbol: "AAA", quantity: 5 });
  const amend = async (target) => {
    const correction = { id: `k-${target}`, portfolio: "swaps", corrects: target, symbol: "AAA", quantity: 1 };
    const answer = await api.ask(RATES, "fills", [
      correction,
      { id: `c-${target}`, portfolio: "rates", cancels: target },
    ]);
    const { trades } = await api.read(RATES, "trades?limit=2");
    const { count } = await api.read(RATES, `trades?id=${target}`);
    return [answer.status, count, trades.map(({ state }) => state)];
  };
  await api.ask(KESTREL, "fills", theirs("early"));
  for (const target of ["early", "late", "never"])
    expect(await amend(target)).toEqual([200, 0, ["unmatched", "unmatched"]]);
  await api.ask(KESTREL, "fills", theirs("late"));
  for (const price of [100, 100]) await api.tick(price, 50);
  const [{ positions }] = (await api.read(KESTREL, "portfolios")).portfolios;
  expect(positions[0]).toMatchObject({ symbol: "AAA", quantity: 80 });
  expect((await api.read(KESTREL, "trades")).trades.map(({ state }) => state)).toEqual(["booked", "booked"]);
  // Ids are the firm's. Not even an exact guess at the trade says more than that its id is taken.
  const reuse = (id) => api.ask(RATES, "fills", { ...theirs(id), portfolio: "swaps" });
  expect((await reuse("early")).body).toEqual(
    JSON.parse(JSON.stringify((await reuse("k-early")).body).replaceAll("k-", "")),
  );
  expect((await api.ask(RATES, "fills", theirs("early"))).status).toBe(404);
});

test("an incident of the firm is no desk's to read or to acknowledge", async () => {
  const api = await open();
  for (const price of [50, 100, 100]) await api.tick(100, price);
  const { incidents } = await api.read(HEAD, "incidents");
  const { id: incident, message } = incidents.find(({ portfolio }) => portfolio === undefined);
  expect(message).toMatch(FOREIGN);
  expect(JSON.stringify(await api.read(RATES, "incidents"))).not.toMatch(FOREIGN);
  expect((await api.ask(RATES, "incidents/acknowledge", { incident })).status).toBe(404);
});

test("a heartbeat names only the desk's books as behind", async () => {
  const api = await open();
  api.monitor.watch.lapses = () => [{ reason: "Source fills is down", portfolios: ["swaps", "kestrel"] }];
  const behind = async (token) => booksIn((await api.stream(token)).ofType("heartbeat")[0].behind);
  expect(await behind(RATES)).toEqual(["rates", "swaps"]);
  expect(await behind(HEAD)).toHaveLength(4);
});

test("a model's report keeps what concerns the desk, and counts what it cannot show", async () => {
  const api = await open();
  const shared = ["swaps: the fit failed", "AAA: EWMA stands in", "correlation: the search stopped short"];
  const lines = [...shared, "kestrel: the fit failed", "BBB: EWMA stands in", "the returns of AAA, BBB are dependent"];
  await api.monitor.ask(({ contents }) => {
    Object.assign(contents.parts.models.official.inUse[0].progress, { notes: lines, faults: lines });
  });
  const report = (as) => api.read(as, "model?portfolio=swaps");
  expect(await report(RATES)).toMatchObject({ notes: shared, notesLeftOut: 1, faults: shared, faultsLeftOut: 1 });
  expect(await report(HEAD)).toMatchObject({ notes: lines, faults: lines, faultsLeftOut: 0 });
});

test("pages, the CSV and last find a desk's few lines in a long audit trail", async () => {
  const api = await open({ ...floor(), limits: [] });
  const line = { at: "2025-01-01T00:00:00.000Z", actor: "desk", action: "commented", subject: "a", detail: "b" };
  const own = [1, 2, 1000, 1001, 3500];
  const audit = Array.from({ length: 5000 }, (_, i) => ({
    ...line,
    portfolio: own.includes(i + 1) ? "swaps" : "kestrel",
  }));
  api.monitor.store.commit({ entries: [], events: [], audit });
  const numbersOf = (records) => records.map(({ number }) => Number(number));
  const pages = [];
  for (let after = 0; after !== undefined; after = pages.at(-1).next)
    pages.push(await api.read(RATES, `audit?after=${after}&limit=2`));
  expect(numbersOf(pages.flatMap(({ records }) => records))).toEqual(own);
  expect(numbersOf(parse(await api.read(RATES, "audit?format=csv"), { columns: true, bom: true }))).toEqual(own);
  for (const last of [1, 3, 9])
    expect(numbersOf((await api.read(RATES, `audit?last=${last}`)).records)).toEqual(own.slice(-last));
});

test("a desk's question keeps its books between instances, and is one that an older worker does not know", async () => {
  const questions = [];
  const consult = async (_, question) => [{ value: questions.push(question) }];
  await inquire({ consult }, SNAPSHOT, requestFor(["rates"]));
  const letter = { kind: "question", id: "1", shards: [0], question: questions[0] };
  const { question } = LETTER.decode(LETTER.encode(letter));
  expect(question.request.caller.portfolios).toEqual(["rates"]);
  expect(question.name).not.toBe(SNAPSHOT.name);
});

test.each([
  [["rate"], /tokens\[0\]\.portfolios\[0\]: there is no portfolio rate.*rates/],
  [[], /tokens\[0\]\.portfolios/],
  [null, /tokens\[0\]\.portfolios/],
])("portfolios: %j is refused, and not taken for all", (portfolios, fault) => {
  expect(() => settingsOf({ ...CONFIG, ...floor(), server: { tokens: [{ ...TOKENS[0], portfolios }] } })).toThrow(
    fault,
  );
});

test("revoking a temporary limit brings the breach back at once, and is on record", async () => {
  const api = await open();
  const limit = async () => (await api.read(RATES, "limits")).limits.find(({ id }) => id === "swaps-net");
  const { id } = (await api.ask(RATES, "limits/temporary", { ...asked("swaps-net"), max: 20_000 })).body;
  const revoke = () => api.ask(RISK, `limits/temporary/${id}/revoke`, { comment: "The order is gone" });
  expect(await revoke()).toMatchObject({
    status: 409,
    body: { error: { message: expect.stringContaining("reject") } },
  });
  await api.ask(RISK, `limits/temporary/${id}/approve`, {});
  expect(await limit()).toMatchObject({ max: 20_000, level: "ok" });
  expect((await revoke()).body).toMatchObject({
    state: "revoked",
    decision: { by: "risk" },
    revocation: { by: "risk" },
  });
  expect(await limit()).toMatchObject({ max: 1000, level: "critical" });
  expect((await api.read(RATES, "incidents?state=firing")).incidents).toMatchObject([{ cause: "limit" }]);
  expect((await api.read(RATES, "audit?last=2")).records).toMatchObject([
    { actor: "risk", action: "temporary limit revoked", detail: expect.stringContaining("The order is gone") },
    { action: "breach" },
  ]);
  expect((await revoke()).body.error.message).toContain("already revoked");
});
