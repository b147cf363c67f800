import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { BREACHING_FILL, served, TOKENS } from "./served.js";

const RAISE = { limit: "tech-gross", max: 50_000, expires: "2h", comment: "Client order" };

async function inBreach(options) {
  const api = await served(options);
  await api.post("fills", BREACHING_FILL, { as: "trader" });
  const [{ id }] = (await api.get("incidents?state=firing", { as: "reader" })).body.incidents;
  return { api, incident: id };
}

test("the token's name signs an acknowledgement, which is given once", async () => {
  const { api, incident } = await inBreach({ server: { tokens: TOKENS } });
  const acknowledge = (body) => api.post("incidents/acknowledge", body, { as: "trader" });
  expect((await acknowledge({ incident, by: "approver", comment: "Hedging" })).body).toMatchObject({
    id: incident,
    acknowledgement: { by: "trader", comment: "Hedging" },
  });
  expect((await acknowledge({ incident })).status).toBe(409);
  expect((await acknowledge({ incident: "none" })).status).toBe(404);
  const { body } = await api.post("incidents/comment", { incident, comment: "Seen" }, { as: "approver" });
  expect(body.comments).toMatchObject([{ by: "approver", comment: "Seen" }]);
});

test("a temporary limit needs four eyes, and then ends the breach", async () => {
  const { api, incident } = await inBreach({ server: { tokens: TOKENS } });
  const limit = async () => (await api.get("limits", { as: "reader" })).body.limits[0];
  const { id, state } = (await api.post("limits/temporary", RAISE, { as: "head" })).body;
  expect(state).toBe("requested");
  const approve = (as) => api.post(`limits/temporary/${id}/approve`, { by: "someone else" }, { as });
  expect((await approve("head")).status).toBe(403);
  expect(await limit()).toMatchObject({ max: 20_000, level: "critical", incident });
  expect((await approve("approver")).body).toMatchObject({ state: "approved", decision: { by: "approver" } });
  expect(await limit()).toMatchObject({ max: 50_000, configuredMax: 20_000, level: "ok", utilization: 0.45 });
  expect((await approve("approver")).status).toBe(409);
  expect((await api.get("incidents?state=firing", { as: "reader" })).body.incidents).toEqual([]);
});

test("with no tokens a command must carry a name, and four eyes go by it", async () => {
  const api = await served();
  for (const by of [undefined, " ", "tailwatch", "desk\u200b"])
    expect((await api.post("limits/temporary", { ...RAISE, by })).body.error.causes[0].field).toBe("by");
  for (const expires of ["2020-01-01T00:00:00Z", "91d", "soon"])
    expect((await api.post("limits/temporary", { ...RAISE, by: "desk", expires })).status).toBe(400);
  await api.post("limits/temporary", { ...RAISE, by: "desk" });
  expect((await api.post("limits/temporary/T1/approve", { by: " DESK" })).status).toBe(403);
  expect((await api.post("limits/temporary/T2/reject", { by: "risk" })).status).toBe(404);
  expect((await api.post("limits/temporary/T1/reject", { by: "risk" })).body.state).toBe("rejected");
  expect((await api.get("limits")).body.limits[0].max).toBe(20_000);
});

test("requests made at once each get their own id", async () => {
  const api = await served();
  const amounts = [1, 2, 3, 4, 5];
  const answers = await Promise.all(amounts.map((max) => api.post("limits/temporary", { ...RAISE, max, by: "desk" })));
  expect(answers.map(({ body }) => body.max)).toEqual(amounts);
});

test("hostile names stay text, and their incidents can be acknowledged", async () => {
  const name = `<script>"../a|b:%2F?#&é\\`.padEnd(128, "|");
  const api = await served({
    portfolios: { [name]: { positions: { AAA: 100, BBB: 1 } } },
    limits: [{ id: name, portfolio: name, measure: "gross", max: 1 }],
  });
  const { body, headers } = await api.get(`risk?${new URLSearchParams({ portfolio: name })}`);
  expect(body.figures[0].portfolio).toBe(name);
  expect(headers).toMatchObject({
    "content-type": "application/json; charset=utf-8",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
  });
  const [{ id }] = (await api.get("incidents")).body.incidents;
  expect(id.length).toBeGreaterThan(300);
  const answer = await api.post("incidents/acknowledge", { incident: id, by: name });
  expect(answer.body).toMatchObject({ portfolio: name, acknowledgement: { by: name } });
});

test("no cell of the audit CSV can act as a formula, whatever the separator", async () => {
  const { api, incident } = await inBreach();
  const comments = ["=1+1", "+1", "-1", "@SUM(A1)", "＝1", "a;=1+1", 'a;"=1', "a\n=1", "a\t=1", 'plain, "quoted"'];
  for (const comment of comments) await api.post("incidents/comment", { incident, comment, by: "=A1" });
  const { body, headers } = await api.get("audit?format=csv&after=1");
  expect(headers["content-type"]).toBe("text/csv; charset=utf-8");
  const rows = parse(body, { columns: true, bom: true });
  expect(rows.map(({ detail }) => detail.replace("'", ""))).toEqual(comments);
  expect(rows[0]).toMatchObject({ number: "2", actor: "'=A1", action: "commented", subject: incident });
  expect(body.split(/[,;\t\n]/).filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([]);
  expect((await api.get("audit?after=1")).body.records.map(({ detail }) => detail)).toEqual(comments);
});

test("pages of JSON and the CSV each hold the whole audit trail", async () => {
  const api = await served();
  const line = { at: "2025-01-01T00:00:00.000Z", actor: "desk", action: "commented", subject: "a", detail: "b" };
  api.monitor.store.commit({ entries: [], events: [], audit: Array(2100).fill(line) });
  const numbers = Array.from({ length: 2100 }, (_, i) => i + 1);
  const pages = [];
  for (let after = 0; after !== undefined; after = pages.at(-1).next)
    pages.push((await api.get(`audit?after=${after}&limit=700`)).body);
  expect(pages).toHaveLength(3);
  expect(pages.flatMap(({ records }) => records.map(({ number }) => number))).toEqual(numbers);
  const rows = parse((await api.get("audit?format=csv")).body, { columns: true, bom: true });
  expect(rows.map(({ number }) => Number(number))).toEqual(numbers);
});

test("last gives the newest lines of an audit trail of any length", async () => {
  const api = await served({ server: { maxComputationsPerSecond: 100 } });
  const line = { at: "2025-01-01T00:00:00.000Z", actor: "desk", action: "commented", subject: "a", detail: "b" };
  const numbers = [];
  while (numbers.length < 10) {
    expect((await api.get("audit?last=3")).body.records.map(({ number }) => number)).toEqual(numbers.slice(-3));
    api.monitor.store.commit({ entries: [], events: [], audit: [line] });
    numbers.push(numbers.length + 1);
  }
});
