import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { generate } from "selfsigned";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkHost } from "../../../connectors/http/guards/sites.js";
import { server as serverSchema } from "../../../src/config/server.js";
import { scratchFolder } from "../../support/scratch.js";
import { BREACHING_FILL, eventually, served, TOKENS } from "./served.js";

const statusOf = async (answer) => (await answer).status;

async function socketTo({ url }) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  onTestFinished(() => socket.destroy());
  await once(socket, "connect");
  return socket;
}

test("an unknown Host is refused, on the stream too", async () => {
  const api = await served({ server: { allowedHosts: ["Risk.example.com"] } });
  const withHost = (host, path = "risk") => statusOf(api.get(path, { headers: { host } }));
  for (const host of ["localhost:1", "[::1]:9464", "RISK.example.com:443"]) expect(await withHost(host)).toBe(200);
  for (const host of ["other.example", "localhost.other.example", "127.0.0.1.other.example", "a@localhost"])
    expect(await withHost(host), host).toBe(403);
  expect(await withHost("other.example", "/metrics")).toBe(403);
  await expect(api.listen([], { headers: { host: "other.example" } })).rejects.toThrow("403");
});

test("with tokens, a scraper or probe may use any name", async () => {
  const api = await served({ server: { tokens: TOKENS, allowedHosts: ["risk.example.com"] } });
  const options = { as: "reader", headers: { host: "tailwatch.risk.svc:9464" } };
  expect((await api.get("/metrics", options)).body).toContain("tailwatch_var{");
  expect(await statusOf(api.get("/readyz", options))).toBe(200);
  expect(await statusOf(api.get("risk", options))).toBe(403);
});

test("a public server takes any name until it is given its own", () => {
  const check = (host, allowedHosts) => () =>
    checkHost({ host }, serverSchema.parse({ host: "0.0.0.0", tokens: TOKENS, allowedHosts }));
  expect(check("tailwatch:9464", [])).not.toThrow();
  expect(check("192.0.2.7:9464", ["risk.example.com"])).not.toThrow();
  expect(check("tailwatch:9464", ["risk.example.com"])).toThrow("allowedHosts");
});

test("another site's page can neither write nor listen", async () => {
  const api = await served();
  for (const origin of ["https://other.example", "null", "http://127.0.0.1:1"]) {
    expect(await statusOf(api.post("fills", BREACHING_FILL, { headers: { origin } }))).toBe(403);
    await expect(api.listen([], { origin })).rejects.toThrow("403");
  }
  expect((await api.post("fills", BREACHING_FILL, { headers: { origin: api.url } })).body.accepted).toEqual(["breach"]);
});

test("an allowed origin passes its preflight without a token", async () => {
  const origin = "https://desk.example.com";
  const api = await served({ server: { tokens: TOKENS, allowedOrigins: [`${origin}/`] } });
  const asking = { origin, "access-control-request-method": "POST", "access-control-request-headers": "authorization" };
  expect(await api.get("fills", { method: "OPTIONS", headers: asking })).toMatchObject({
    status: 204,
    headers: { "access-control-allow-origin": origin, "access-control-allow-headers": "authorization" },
  });
  expect(await statusOf(api.get("risk", { headers: { origin } }))).toBe(401);
});

const FILL = JSON.stringify(BREACHING_FILL);

test.each([
  [415, "unsupported type", { raw: FILL, headers: { "content-type": "text/plain" } }],
  [415, "unsupported type", { raw: "id=1", headers: { "content-type": "application/x-www-form-urlencoded" } }],
  [413, "too large", { raw: FILL.padEnd(2049) }],
  [413, "too large", { raw: FILL.padEnd(2049), headers: { "transfer-encoding": "chunked" } }],
  [400, "invalid", { raw: FILL.replace("{", `{"extra":${"[".repeat(20)}${"]".repeat(20)},`) }],
  [400, "invalid", { raw: FILL.slice(0, -1) }],
  [400, "invalid", { raw: "" }],
  [400, "invalid", {}],
])("a bad body gets %i %s (case %#)", async (status, reason, options) => {
  const api = await served({ server: { maxBodyBytes: 2048 } });
  expect(await api.post("fills", undefined, options)).toMatchObject({
    status,
    body: { error: { reason, message: expect.any(String), causes: expect.any(Array) } },
  });
  expect((await api.get("fills")).body.pending).toEqual([]);
});

test("a client that offers HTTP/2, as Java's does, is answered as usual", async () => {
  const api = await served();
  const headers = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "" };
  expect((await api.post("fills", BREACHING_FILL, { headers })).body.accepted).toEqual(["breach"]);
});

test("a fault inside is logged, and the client is told nothing of it", async () => {
  const api = await served();
  vi.spyOn(api.metrics, "render").mockRejectedValue(new Error("inner detail"));
  const { status, body } = await api.get("/metrics");
  expect([status, body.error.reason]).toEqual([500, "internal"]);
  expect(JSON.stringify(body)).not.toContain("inner detail");
  expect(api.logged).toContain("GET /metrics failed: inner detail");
});

function stopClock() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
}

test("a client over its rate starves no other client, route, probe or scrape", async () => {
  const api = await served({ server: { tokens: TOKENS, maxRequestsPerSecond: 3, maxComputationsPerSecond: 1 } });
  stopClock();
  const fourTimes = async (path, as) =>
    (await Promise.all([1, 2, 3, 4].map(() => statusOf(api.get(path, { as }))))).sort();
  expect(await fourTimes("/metrics", "wrong")).toEqual([401, 401, 401, 429]);
  expect(await fourTimes("risk", "trader")).toEqual([200, 200, 200, 429]);
  expect(await fourTimes("stress?portfolio=tech", "trader")).toEqual([200, 429, 429, 429]);
  expect(await fourTimes("/healthz")).toEqual([200, 200, 200, 200]);
  expect((await api.get("risk", { as: "trader" })).headers["retry-after"]).toBe("1");
  expect(await statusOf(api.get("risk", { as: "reader" }))).toBe(200);
  expect(await statusOf(api.get("/metrics", { as: "trader" }))).toBe(200);
  expect(await statusOf(api.post("fills", BREACHING_FILL, { as: "trader" }))).toBe(200);
  vi.setSystemTime(Date.now() + 1001);
  expect(await statusOf(api.get("risk", { as: "trader" }))).toBe(200);
});

test("by default, 500 fills within one second are all booked", async () => {
  const api = await served();
  stopClock();
  for (let id = 0; id < 500; id++) await api.post("fills", { ...BREACHING_FILL, id, quantity: 1 });
  expect((await api.get("fills")).body.pendingCount).toBe(500);
});

test.each([
  ["timeout", "GET /healthz HTTP/1.1\r\nHost: localhost\r\n"],
  [
    "timeout",
    "POST /api/v1/fills HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{",
  ],
  ["invalid", "not HTTP\r\n\r\n"],
])("an unfinished or garbled request is closed as %s (case %#)", async (reason, bytes) => {
  const socket = await socketTo(await served({ server: { requestTimeout: "500ms" } }));
  socket.write(bytes);
  expect(JSON.parse((await text(socket)).split("\r\n\r\n")[1]).error.reason).toBe(reason);
});

test("connections are bounded, and streams may take only a quarter of them", async () => {
  const api = await served({ server: { maxConnections: 4 } });
  await api.listen();
  expect(await (await api.listen()).closed).toBe(1013);
  const idle = [await socketTo(api), await socketTo(api), await socketTo(api)];
  await expect(api.get("/healthz")).rejects.toThrow();
  idle[0].destroy();
  await eventually(async () => expect(await statusOf(api.get("/healthz"))).toBe(200));
});

test("serves TLS from files beside the config, and names a file that will not do", async () => {
  const folder = scratchFolder();
  const pems = await generate([{ name: "commonName", value: "localhost" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
  });
  const ca = readFileSync(folder.write("cert.pem", pems.cert));
  folder.write("key.pem", pems.private);
  const withKey = (key) => served({ server: { tls: { cert: "cert.pem", key } }, resolve: folder.path });
  const api = await withKey("key.pem");
  expect(api.logged).toContain(`Listening on https://127.0.0.1:${new URL(api.url).port}`);
  expect(await statusOf(api.get("risk", { ca }))).toBe(200);
  await expect(api.get("risk")).rejects.toThrow(/self.signed/);
  const { messages } = await api.listen([], { ca });
  await eventually(() => expect(messages[0].type).toBe("snapshot"));
  await expect(withKey("missing.pem")).rejects.toThrow(/server\.tls\.key .*ENOENT/);
  await expect(withKey("cert.pem")).rejects.toThrow("unencrypted PEM key in cert.pem");
  await expect(withKey(pems.private)).rejects.toThrow(
    /^server\.tls\.key must be the path of a readable PEM file \(\w+\)$/,
  );
});
