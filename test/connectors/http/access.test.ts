import { expect, test } from "vitest";
import { ROUTES } from "../../../connectors/http/routes.js";
import { settingsOf } from "../../../src/config/load.js";
import { CONFIG, SECRETS, send, served, TOKENS } from "./served.js";

/** Written out apart from the table, so that a slip in a row's roles fails here. Any other route is for every token. */
const RESTRICTED = {
  postFills: ["trader"],
  acknowledgeIncident: ["trader", "approver"],
  commentOnIncident: ["trader", "approver"],
  requestTemporaryLimit: ["trader"],
  approveTemporaryLimit: ["approver"],
  rejectTemporaryLimit: ["approver"],
  revokeTemporaryLimit: ["approver"],
};
const OPEN = ["/", "/console.js", "/console.css", "/healthz", "/readyz"];

test.each(ROUTES)("$method $path admits only those whom it should", async ({ name, method, path }) => {
  const { url } = await served({ server: { tokens: TOKENS } });
  const outcome = async (as) => {
    const body = method === "POST" ? {} : undefined;
    const { status } = await send(url, method, path.replace(/\{\w+\}/g, "T1"), { as, body });
    return status === 401 || status === 403 || status >= 500 ? status : "admitted";
  };
  for (const as of [undefined, "wrong", SECRETS.head.slice(0, -1), `${SECRETS.head}0`])
    expect(await outcome(as)).toBe(OPEN.includes(path) ? "admitted" : 401);
  for (const as of ["reader", "trader", "approver"])
    expect(await outcome(as), as).toBe((RESTRICTED[name]?.includes(as) ?? true) ? "admitted" : 403);
});

test("every write but what-if is restricted", () => {
  const writes = ROUTES.filter(({ method, name }) => method !== "GET" && name !== "whatIf");
  expect(writes.map(({ name }) => name).sort()).toEqual(Object.keys(RESTRICTED).sort());
});

test("me gives the token's name and roles", async () => {
  const api = await served({ server: { tokens: TOKENS } });
  expect((await api.get("me", { as: "approver" })).body).toEqual({ name: "approver", roles: ["read", "approve"] });
  expect((await (await served()).get("me")).body).toEqual({ roles: ["read", "trade", "approve"] });
});

test("a stranger learns whether the monitor is ready, and nothing of its sources or routes", async () => {
  const api = await served({ server: { tokens: TOKENS } });
  expect((await api.get("/readyz")).body).toEqual({ ready: true });
  expect((await api.get("/readyz", { as: "reader" })).body.sources).toEqual({ feed: "connected" });
  expect(await api.get("nothing")).toMatchObject({ status: 401, headers: { "www-authenticate": "Bearer" } });
});

test("a token in the URL opens nothing, and no answer or log repeats it", async () => {
  const api = await served({ server: { tokens: TOKENS } });
  const answers = [
    await api.get(`risk?token=${SECRETS.head}`),
    await api.get(`risk?token=${SECRETS.head}`, { as: "head" }),
    await api.get(`nothing/${SECRETS.head}`, { as: "head" }),
    await api.get(`%zz/${SECRETS.head}`, { as: "head" }),
    await api.post("fills", {}, { as: "head", headers: { "content-type": `text/${SECRETS.head}` } }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([401, 400, 404, 400, 415]);
  expect(JSON.stringify([answers, api.logged])).not.toContain(SECRETS.head);
});

test("the stream takes a token as a header or a subprotocol, and never echoes it", async () => {
  const api = await served({ server: { tokens: TOKENS } });
  await expect(api.listen()).rejects.toThrow("401");
  await expect(api.listen(["tailwatch", "bearer.wrong"])).rejects.toThrow("401");
  await expect(api.listen([], { query: `?token=${SECRETS.reader}` })).rejects.toThrow("401");
  expect((await api.listen([`bearer.${SECRETS.reader}`, "tailwatch"])).socket.protocol).toBe("tailwatch");
  const { socket } = await api.listen([], { headers: { authorization: `Bearer ${SECRETS.reader}` } });
  expect(socket.readyState).toBe(socket.OPEN);
});

const withToken = (fields) => ({ tokens: [{ ...TOKENS[0], ...fields }] });

test.each([
  [{ host: "0.0.0.0" }, /server\.host: .*needs server\.tokens/],
  [{ host: "::" }, /server\.host/],
  [{ host: "127.0.0.1.example.com" }, /server\.host/],
  [withToken({ token: "0123456789abcdef" }), /tokens\[0\]\.token: .*24/],
  [withToken({ token: `${SECRETS.reader}/=` }), /tokens\[0\]\.token: .*openssl/],
  [withToken({ roles: ["admin"] }), /tokens\[0\]\.roles/],
  [withToken({ name: "Tailwatch" }), /tokens\[0\]\.name/],
  [{ tokens: [TOKENS[0], { ...TOKENS[0], name: "other" }] }, /tokens\[1\]\.token: is the same/],
  [{ tokens: [SECRETS.reader] }, /tokens\[0\]/],
  [{ allowedOrigins: ["*"] }, /allowedOrigins\[0\]/],
  [{ allowedHosts: ["https://risk.example.com"] }, /allowedHosts\[0\]/],
])("the config %j is refused without quoting a secret", (server, fault) => {
  const load = () => settingsOf({ ...CONFIG, server });
  expect(load).toThrow(fault);
  expect(load).not.toThrow("0123456789abcdef");
});
