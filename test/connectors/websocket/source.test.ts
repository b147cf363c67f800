import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { listen, play, serve, until } from "./loopback.js";

const TIME = 1_750_000_000_000;
const tick = (id, extra = {}) => JSON.stringify({ symbol: "A", price: 10, time: TIME, id, ...extra });
const times = async (count, emitter, event) => {
  for (let i = 0; i < count; i++) await once(emitter, event);
};

test("reconnects and subscribes again", async () => {
  const subscribe = [{ op: "login" }, { op: "watch" }];
  const { url, heard } = await serve((socket) =>
    socket.on("message", (data) => {
      if (!data.includes("watch")) return;
      socket.send(tick(heard.length));
      if (heard.length < 3) socket.close(1012, "restart");
    }),
  );
  const feed = listen({ url, subscribe });
  await until(() => expect(feed.ticks().map((t) => t[4])).toEqual([1, 2, 3]));
  expect(heard).toEqual([subscribe, subscribe, subscribe]);
  expect(feed.causes()).toEqual(Array(2).fill("the server closed the connection (1012 restart)"));
  expect(feed.kinds().filter((kind) => kind === "connected")).toHaveLength(3);
});

test("a server that answers no ping is dropped", async () => {
  const { url } = await serve(undefined, { autoPong: false });
  const feed = listen({ url, pingEvery: "50ms" });
  await until(() => expect(feed.causes()[0]).toMatch(/did not answer a ping/));
});

test("a quiet server that answers pings is kept, even across a blocked event loop", async () => {
  const { url, server } = await serve();
  const feed = listen({ url, pingEvery: "100ms" });
  const [socket] = await once(server, "connection");
  await once(socket, "ping");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  await times(3, socket, "ping");
  expect(feed.kinds()).toEqual(["connected", "batch"]);
});

test("reconnectAfter drops a server that only answers pings", async () => {
  const feed = listen({ url: (await serve()).url, pingEvery: "100ms", reconnectAfter: "350ms" });
  await until(() => expect(feed.causes()[0]).toMatch(/sent nothing for/));
});

test.each([
  ["pings", (socket) => socket.ping()],
  ["heartbeats", (socket) => socket.send('{"type":"heartbeat"}')],
])("reconnectAfter keeps a server that only sends %s", async (_, beat) => {
  let beats = 0;
  const { url } = await serve((socket) => {
    const timer = setInterval(() => {
      beat(socket);
      beats++;
    }, 20);
    socket.on("close", () => clearInterval(timer));
  });
  const feed = listen({ url, reconnectAfter: "200ms", fields: { ticks: "data" } });
  await until(() => expect(beats).toBeGreaterThan(30));
  expect(feed.kinds()).toEqual(["connected", "batch"]);
});

test("a held batch stalls the sender, loses nothing and causes no timeout", async () => {
  const count = 1000;
  const padding = "x".repeat(64_000);
  let sent = 0;
  const { url } = await serve(async (socket) => {
    for (; sent < count; sent++) await new Promise((resolve) => socket.send(tick(sent, { padding }), resolve));
    const timer = setInterval(() => socket.ping(), 20);
    socket.on("close", () => clearInterval(timer));
  });
  const feed = listen({ url, pingEvery: "200ms", reconnectAfter: "300ms" });
  feed.holding = true;
  // A second source, whose server is dead, shows when both timeouts have had their chance.
  const witness = listen({ url: (await serve(undefined, { autoPong: false })).url, pingEvery: "500ms" });
  await until(() => expect(witness.causes()).not.toEqual([]));
  expect(sent).toBeLessThan(count / 2);
  expect(feed.kinds()).toEqual(["connected"]);
  feed.release();
  await until(() => expect(feed.ticks().map((t) => t[4])).toEqual([...Array(count).keys()]));
  expect(feed.causes()).toEqual([]);
});

test("bad frames are counted and skipped on the same connection", async () => {
  const { url } = await serve((socket) => {
    for (const frame of ["{oops", "", tick(1, { padding: "x".repeat(300) })]) socket.send(frame);
    socket.send(Buffer.from([0xff, 0xfe]), { binary: false });
    socket.send(tick(2));
  });
  const feed = listen({ url, maxMessageBytes: 256 });
  await until(() => expect(feed.ticks()).toEqual([["A", TIME, 10, 10, 2]]));
  expect(feed.rejections()).toEqual(["malformed", "malformed", "oversized", "malformed"]);
  expect(feed.causes()).toEqual([]);
});

test("a frame too large to receive is counted, and ends the connection", async () => {
  const headerOf128MiB = Buffer.from([0x81, 127, 0, 0, 0, 0, 8, 0, 0, 0]);
  const feed = listen({ url: (await serve((_, request) => request.socket.write(headerOf128MiB))).url });
  await until(() => expect(feed.causes()[0]).toMatch(/payload/));
  expect(feed.rejections()[0]).toBe("oversized");
});

test("maps another feed's fields", async () => {
  const fields = { ticks: "data", symbol: "s", price: "p", time: "t" };
  const feed = await play([{ type: "ping" }, { data: [{ s: "A", p: "2.5", t: TIME }] }], { fields, subscribe: {} });
  expect(feed.ticks()).toEqual([["A", TIME, 2.5, 2.5, undefined]]);
});

test("says goodbye on stopping, though a batch is held", async () => {
  const { url, server } = await serve();
  const feed = listen({ url });
  feed.holding = true;
  const [socket] = await once(server, "connection");
  await until(() => expect(feed.kinds()).toEqual(["connected"]));
  const [[code]] = await Promise.all([once(socket, "close"), feed.stop()]);
  expect(code).toBe(1000);
  expect(feed.kinds()).toEqual(["connected"]);
});

test("stops though the server reads nothing", async () => {
  const feed = listen({ url: (await serve((socket) => socket.pause())).url });
  await until(() => expect(feed.kinds()).toContain("connected"));
  await feed.stop();
  expect(feed.causes()).toEqual([]);
});

test("stops during a handshake that never ends", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const feed = listen({ url: `ws://127.0.0.1:${server.address().port}` });
  const [socket] = await once(server, "connection");
  await Promise.all([once(socket.resume(), "close"), feed.stop()]);
  expect(feed.kinds()).toEqual([]);
});

test("a refused handshake gives its status", async () => {
  const feed = listen({ url: (await serve(undefined, { verifyClient: () => false })).url });
  await until(() => expect(feed.causes()[0]).toMatch(/401/));
  expect(feed.kinds()).not.toContain("connected");
});

test("a cause holds no secret that the server quotes", async () => {
  const { url } = await serve((socket, { url, headers }) =>
    socket.close(1008, `bad ${url} a/b+cde ${headers["x-key"].slice(7)} ${headers.authorization} pw1 in-message`),
  );
  const feed = listen({
    url: `${url.replace("//", "//bob:pw1@")}/v2/in-path?t=a%2Fb%2Bcde`,
    headers: { "X-Key": "Bearer in-header" },
    subscribe: { token: "in-message" },
  });
  await until(() => expect(feed.causes()).not.toEqual([]));
  expect(feed.causes()[0]).toBe("the server closed the connection (1008 bad /v2/***?t=*** *** *** Basic *** *** ***)");
});
