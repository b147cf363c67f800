import { expect, test } from "vitest";
import { stringify } from "yaml";
import { loadConfig } from "../../../connectors/configured/config-file.js";
import { fixSettingsForReplay } from "../../../connectors/configured/replayed-fix.js";
import { sourcesOf } from "../../../connectors/configured/sources.js";
import { report } from "../../support/fix.js";
import { scratchFolder } from "../../support/scratch.js";
import { serve } from "../websocket/loopback.js";

const portfolios = { a: { positions: { AAPL: 1 } }, b: { positions: { AAPL: 1 } } };

async function desk(url) {
  const folder = scratchFolder();
  const fills = [
    { type: "websocket", url, format: "fix", fix: { accounts: { tech: "a" } } },
    { type: "file", path: "drop.log", format: "fix", fix: { accounts: { tech: "b" } } },
  ];
  const [log, config] = [
    folder.write("drop.log", report()),
    folder.write("c.yaml", stringify({ bar: "1d", portfolios, fills })),
  ];
  return { folder, log, config, loaded: await loadConfig(config) };
}

test("a WebSocket and a log are each read by their own settings", async () => {
  const { url } = await serve((socket) => socket.send(Buffer.from(report())));
  const { loaded } = await desk(url);
  const books = [];
  for (const source of (await sourcesOf(loaded, console)).fills) {
    const stopping = new AbortController();
    await source.open(stopping.signal).forEach(({ value: { batch = [] }, release }) => {
      books.push(...batch.map(({ trade }) => trade.portfolio));
      if (batch.length > 0) stopping.abort();
      release();
    });
  }
  expect(books).toEqual(["a", "b"]);
});

test("a replay takes the settings of the source that names its log, and does not guess among others", async () => {
  const { folder, log, config, loaded } = await desk("ws://127.0.0.1:1");
  expect(await fixSettingsForReplay(config, loaded, log)).toEqual({ accounts: { tech: "b" } });
  await expect(fixSettingsForReplay(config, loaded, folder.write("other.log", report()))).rejects.toThrow(/differ/);
  expect(await fixSettingsForReplay(config, loaded, folder.write("fills.csv", "id,time"))).toBeUndefined();
});
