import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SECRETS, send, TOKENS } from "../connectors/http/served.js";
import { eventually, startMonitor } from "../support/cli.js";
import { randomPrices } from "../support/desk.js";
import { asCsv, startFeed, ticksOf } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";
import { MARKUP, marksViolation, textOf, withChromium } from "./chromium.js";

const open = withChromium();
const MINUTE_MS = 60_000;
const HISTORY_BARS = 130;

/** `tailwatch run`, with a history that ends with AAA at 100 and BBB at 50. The gross exposure of MARKUP is 12,500. */
async function startDesk(overrides = {}) {
  const folder = scratchFolder();
  const feed = await startFeed();
  let timeMs = (Math.floor(Date.now() / MINUTE_MS) - HISTORY_BARS - 60) * MINUTE_MS;
  const past = randomPrices(["AAA", "BBB"], HISTORY_BARS).map(({ AAA, BBB }) => ({ AAA, BBB: BBB / 2 }));
  const config = {
    bar: "1m",
    clock: "replay",
    lateness: "0s",
    idleTimeout: "1h",
    staleAfter: "1d",
    history: folder.write("history.csv", asCsv(ticksOf(past.reverse(), timeMs, MINUTE_MS))),
    sources: [feed.source],
    models: { main: { method: "historical", window: 120 }, rival: { method: "riskmetrics", window: 120 } },
    confidence: [0.99, 0.95],
    portfolios: { firm: {}, [MARKUP]: { parent: "firm", positions: { AAA: 100, BBB: -50 } } },
    stress: { fall: { shocks: { AAA: -0.1 } } },
    limits: [{ id: "gross", portfolio: MARKUP, measure: "gross", max: 20_000 }],
    ...overrides,
  };
  timeMs += HISTORY_BARS * MINUTE_MS;
  const monitor = await startMonitor(folder, config);
  return {
    ...monitor,
    feed,
    restart: () =>
      startMonitor(folder, { ...config, server: { ...config.server, port: Number(new URL(monitor.url).port) } }),
    /** Each price of AAA opens a bar, which closes the one before it. */
    async tick(...prices) {
      await feed.send(
        ticksOf(
          prices.map((AAA) => ({ AAA, BBB: 50 })),
          timeMs,
          MINUTE_MS,
        ),
      );
      timeMs += prices.length * MINUTE_MS;
    },
  };
}

const daysAhead = (days) => new Date(Date.now() + days * 1440 * MINUTE_MS).toISOString().slice(0, 10);
const rowOf = (scope, text) => scope.getByRole("row").filter({ hasText: text });

test("a breach appears and is acknowledged, a what-if returns, and markup stays text in every view", async () => {
  const desk = await startDesk();
  const { page, panel, faults } = await open(desk.url);
  const row = rowOf(panel("Books"), MARKUP);
  await textOf(row).toMatch(/Within\s+7,500\s.*63%/s);
  const { figures } = (await send(desk.url, "GET", `risk?portfolio=${encodeURIComponent(MARKUP)}`)).body;
  await textOf(row).toContain(figures[0].var.toFixed(0));

  await send(desk.url, "POST", "fills", { body: { id: 1, portfolio: MARKUP, symbol: "AAA", quantity: 100 } });
  await textOf(row).toMatch(/Breach.*113%/s);
  await expect.poll(() => page.title(), { timeout: 20_000 }).toBe("1 in breach · 1 unacknowledged · Tailwatch");
  await page.getByRole("button", { name: "Acknowledge…" }).click();
  await page.getByLabel("Comment").fill(MARKUP);
  await page.getByLabel("Your name").fill("risk");
  await page.keyboard.press("Enter");
  await textOf(panel("Open incidents")).toContain("Acknowledged by risk");
  const { incidents } = (await send(desk.url, "GET", "incidents")).body;
  expect(incidents).toMatchObject([{ acknowledgement: { by: "risk", comment: MARKUP } }]);

  await row.getByRole("link").click();
  await textOf(rowOf(panel("Stress"), "fall")).toContain("−2,000");
  await page.getByLabel("Side").selectOption("sell");
  await page.getByLabel("Quantity").fill("0.15k");
  await page.getByLabel("Symbol").fill("AAA");
  await page.getByRole("button", { name: "Work it out" }).click();
  await textOf(rowOf(panel("What if"), "Within")).toMatch(/gross\s+Within\s+7,500\s+12,500/);
  await page.getByLabel("Symbol").fill("ZZZ");
  expect(await panel("What if").innerText()).not.toContain("Within");

  await page.getByLabel("Model", { exact: true }).selectOption("rival");
  await textOf(page.locator(".tile").filter({ hasText: "VaR 99%" })).toContain(
    (await send(desk.url, "GET", "risk?portfolio=firm&model=rival")).body.figures[0].var.toFixed(0),
  );
  await page.getByRole("heading", { level: 1 }).click();
  for (const [key, name, text] of [
    ["2", "Limits", "Breach"],
    ["3", "Volatilities and correlations", "BBB"],
    ["4", "Audit trail", MARKUP],
  ]) {
    await page.keyboard.press(key);
    await textOf(panel(name)).toContain(text);
    expect(await page.locator("main").innerText()).toContain(MARKUP);
    expect(await page.locator("img").count()).toBe(0);
    await page.setViewportSize({ width: 360, height: 700 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.setViewportSize({ width: 1400, height: 900 });
  }
  expect(faults).toEqual([]);

  await expect(page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<b>"))).rejects.toThrow(
    "TrustedHTML",
  );
});

test("a book shows its positions' sensitivities with their units, its key rates, its notes and its risk by factor", async () => {
  const desk = await startDesk({
    // BBB stands in for a yield of 50%.
    curves: { USD: { quotes: "zero", tenors: { "10Y": "BBB" } } },
    instruments: {
      CALL: { option: { type: "call", underlying: "AAA", strike: 100, expiry: daysAhead(90), volatility: 0.3 } },
      BILL: { bill: { curve: "USD", maturity: daysAhead(300) } },
    },
    portfolios: { desk: { positions: { AAA: -50, CALL: 100, BILL: 1e6 } } },
    limits: [{ portfolio: "desk", measure: "vega", max: 1000 }],
  });
  const { page, panel, faults } = await open(desk.url);
  await rowOf(panel("Books"), "desk").getByRole("link").click();
  const { vega, dv01 } = (await send(desk.url, "GET", "positions?portfolio=desk")).body.sensitivities;
  await textOf(rowOf(panel("Positions"), "CALL")).toMatch(new RegExp(`\\d AAA.*${vega.toFixed(2)}`, "s"));
  await textOf(panel("Positions")).toContain("Vega: USD for a rise of one volatility point.");
  await textOf(panel("Key-rate DV01")).toMatch(new RegExp(`10Y\\s+${dv01.toFixed(2)}`));
  await textOf(panel("Limits")).toContain("Vega, for a rise of one volatility point");
  await textOf(panel("Contributions")).toMatch(/Prices.*Interest rates.*Time/s);
  await textOf(page.locator("main > .notice")).toContain("CALL: the volatility is a constant");
  await page.setViewportSize({ width: 360, height: 700 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(faults).toEqual([]);
});

test("a mistyped price is doubted and corrected, another fill is cancelled, and a snapshot shows its differences", async () => {
  const desk = await startDesk({ server: { tokens: TOKENS } });
  const book = async (body) =>
    expect(await send(desk.url, "POST", "fills", { body, as: "trader" })).toHaveProperty("body", {
      accepted: expect.any(Array),
      repeated: [],
    });
  const { page, panel, faults } = await open(desk.url);
  const signIn = async (token) => {
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
  };
  const press = (scope, name) => scope.getByRole("button", { name }).click();
  const rows = panel("Blotter").locator(".blotter > tbody > tr");
  const trade = (id) => rows.filter({ has: page.locator("td:nth-child(2)").getByText(id, { exact: true }) });
  await signIn(SECRETS.trader);
  await textOf(rowOf(panel("Books"), MARKUP)).toContain("7,500");
  const typo = `${MARKUP}?&#`;
  await book([
    { id: typo, portfolio: MARKUP, symbol: "AAA", quantity: 10, price: 1.0012345678 },
    { id: "twice", portfolio: MARKUP, symbol: "BBB", quantity: -20, price: 50 },
    { id: "other", portfolio: "firm", symbol: "BBB", quantity: 7, price: 50 },
  ]);
  await desk.tick(100, 100);

  await rowOf(panel("Books"), MARKUP).getByRole("link").click();
  await page.getByRole("link", { name: "This book's trades" }).click();
  await textOf(trade(typo)).toMatch(
    /trader.*Buy\s+10\s+AAA\s+1\.0012345678\s+Booked.*in doubt.*at 100\. It counts at 100 /s,
  );
  expect(await rows.count()).toBe(2);
  await trade(typo).getByRole("link", { name: "Incident" }).click();
  await panel("Incident").getByRole("link", { name: typo }).click();
  await page.reload();
  await textOf(panel("Blotter")).toContain("1 trade");
  expect(await page.getByLabel("Trade id").inputValue()).toBe(typo);

  // The first message is lost, so it is sent again.
  const sent = [];
  await page.route("**/fills", (route) =>
    sent.push(route.request().postDataJSON()) > 1 ? route.continue() : route.abort(),
  );
  await press(trade(typo), "Correct…");
  await page.getByLabel("Price").fill("100.1");
  await page.getByLabel("Price").press("Enter");
  await textOf(panel("Correct a trade")).toMatch(/To\s+Price\s+1\.0012345678\s+100\.1\s.*No position changes/s);
  await page.keyboard.press("Enter");
  expect(sent).toEqual([]);
  await press(page, "Send the correction");
  await textOf(panel("Correct a trade")).toContain("did not answer");
  expect(faults.splice(0)).toEqual([expect.stringContaining("ERR_FAILED")]);
  await press(page, "Send the correction");
  await textOf(trade(typo)).toMatch(/^(?!.*(in doubt|Correct…)).*Corrected by console-/s);
  const correction = { id: sent[0].id, portfolio: MARKUP, corrects: typo, symbol: "AAA", quantity: 10, price: 100.1 };
  expect(sent).toEqual([correction, correction]);

  await page.keyboard.press("5");
  await press(trade("twice"), "Cancel…");
  await textOf(panel("Cancel a trade")).toMatch(/Sell 20 BBB at 50.*BBB in .* by \+20/s);
  await press(page, "Send the cancel");
  await textOf(trade("twice")).toContain("Cancelled by");
  expect(sent.slice(2)).toEqual([
    { id: expect.not.stringContaining(correction.id), portfolio: MARKUP, cancels: "twice" },
  ]);

  // A form that is open when someone else amends its trade has nothing left to send.
  await press(trade("other"), "Cancel…");
  await book({ id: "first", portfolio: "firm", cancels: "other" });
  await desk.tick(100);
  await textOf(panel("Cancel a trade")).toMatch(/^(?!.*Send the).*now cancelled/s);

  await book({ id: "count", portfolio: MARKUP, positions: { AAA: 115, BBB: -50 } });
  await desk.tick(100);
  await textOf(trade("count")).toMatch(/1 difference.*AAA\s+110\s+115\s+\+5\s+Incident/s);
  expect(await page.locator("img").count()).toBe(0);
  await page.setViewportSize({ width: 360, height: 700 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  await press(page, "Sign out");
  await signIn(SECRETS.reader);
  await page.getByLabel("Book", { exact: true }).selectOption("firm");
  await page.getByLabel("Trade id").fill("other");
  await page.keyboard.press("Enter");
  await textOf(panel("Blotter")).toContain("2 trades");
  await book(Array.from({ length: 50 }, (_, id) => ({ id, portfolio: "firm", symbol: "BBB", quantity: 1 })));
  await page.getByRole("link", { name: "All trades" }).click();
  await page.getByRole("link", { name: "Older trades" }).click();
  await textOf(trade(correction.id)).toMatch(/100\.1\s+Booked/);
  expect(await rows.count()).toBe(7);
  expect(await panel("Blotter").getByRole("button").count()).toBe(0);
  expect(faults).toEqual([]);
});

test("a lost connection and stale figures are announced, and history outlasts a restart and a reload", async () => {
  const desk = await startDesk({ state: "state", idleTimeout: "2s", server: { heartbeat: "1s" } });
  const { page, panel, faults } = await open(desk.url);
  const chart = panel("P&L of firm");
  const banner = page.getByRole("alert");
  await textOf(chart).toContain("Next");
  expect(await marksViolation(chart)).toBe(false);
  await desk.tick(100.1, 92, 92, 92);
  await textOf(chart).toContain("1 violation in the last 3 outcomes");

  await desk.stop("SIGKILL");
  await textOf(banner).toContain("Connection lost");
  expect(await page.title()).toContain("Connection lost");
  const again = await desk.restart();
  await textOf(page.locator(".feed")).toMatch(/^Replay/);
  expect(await banner.count()).toBe(0);
  await desk.tick(92, 92, 80, 80);
  await textOf(chart).toContain("2 violations");
  await page.reload();
  await textOf(chart).toContain("2 violations");
  await eventually(async () => expect(await marksViolation(chart)).toBe(true));

  // A server that hangs closes no socket.
  again.child.kill("SIGSTOP");
  await textOf(banner).toContain("Connection lost");
  again.child.kill("SIGCONT");
  desk.feed.close();
  await textOf(banner).toContain("Figures are stale");
  await textOf(rowOf(panel("Books"), MARKUP)).toMatch(/^(?!.*Within).*Stale/s);
  expect(faults.filter((fault) => !/ERR_CONNECTION_(REFUSED|RESET)|ERR_EMPTY_RESPONSE/.test(fault))).toEqual([]);
});

test("with tokens, one person asks for a temporary limit and another approves and revokes it; a desk sees only its book", async () => {
  const ofDesk = { name: "desk", token: "desk".padEnd(32, "0"), roles: ["read"], portfolios: [MARKUP] };
  const desk = await startDesk({
    server: { tokens: [...TOKENS, ofDesk] },
    limits: [
      { id: "gross", portfolio: MARKUP, measure: "gross", max: 20_000 },
      { id: "net", portfolio: "firm", measure: "net", max: 90_000 },
    ],
  });
  const { page, panel, faults } = await open(desk.url);
  const signIn = async (token) => {
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
  };
  await signIn("wrong");
  await textOf(page.getByRole("alert")).toContain("does not accept");
  expect(faults.splice(0)).toEqual([expect.stringContaining("401")]);

  await signIn(SECRETS.head);
  await page.getByRole("link", { name: "Incidents", exact: true }).click();
  await page.getByLabel("New maximum").fill("25k");
  await page.getByLabel("Comment").fill("Client order");
  await page.getByRole("button", { name: "Request" }).click();
  await page.getByRole("button", { name: "Approve", exact: true }).click();
  await textOf(panel("Temporary limits").getByRole("alert")).toContain("someone other than its author");
  expect(faults.splice(0)).toEqual([expect.stringContaining("403")]);

  await page.getByRole("button", { name: "Sign out" }).click();
  await signIn(SECRETS.approver);
  await page.getByLabel("Comment").fill("Agreed");
  expect(await page.getByRole("button", { name: "Request" }).count()).toBe(0);
  // Enter must decide nothing, or there would be no button left to press.
  await page.keyboard.press("Enter");
  await page.reload();
  await page.getByRole("button", { name: "Approve", exact: true }).click();
  await textOf(rowOf(page, "Gross exposure")).toMatch(/25,000\s+usually 20,000\s+50%/);
  await textOf(panel("Audit trail")).toMatch(/approver\s+Temporary limit approved.*head\s+Temporary limit requested/s);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download all").click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain("Client order");
  await page.getByRole("button", { name: "Revoke" }).click();
  await textOf(panel("Temporary limits")).toMatch(/Revoked by\s+approver/);
  await textOf(rowOf(page, "Gross exposure")).not.toContain("25,000");

  await page.getByRole("button", { name: "Sign out" }).click();
  await signIn(ofDesk.token);
  await page.goto(`${desk.url}/#overview`);
  await textOf(panel("Books").locator("tbody")).toContain(MARKUP);
  await textOf(page.getByRole("main")).not.toContain("firm");
  for (const name of ["Models", "Incidents", "Book"]) {
    await page.getByRole("link", { name, exact: true }).click();
    await textOf(page.getByRole("main")).not.toMatch(/firm\b|There is no/);
  }
  await page.getByLabel("Quantity").fill("1");
  await page.getByLabel("Symbol").fill("AAA");
  await page.getByRole("button", { name: "Work it out" }).click();
  await textOf(panel("What if")).toContain("were not checked");
  expect(faults).toEqual([]);
});

test("of 1,000 books the worst comes first, a screenful is drawn, and search and scrolling reach the rest", async () => {
  const names = Array.from({ length: 1000 }, (_, i) => `book ${i + 1}`);
  const desk = await startDesk({
    models: { main: { method: "riskmetrics", window: 120 } },
    confidence: 0.99,
    portfolios: Object.fromEntries(names.map((name, i) => [name, { positions: { AAA: i + 1 } }])),
    limits: [{ portfolio: "book 777", measure: "gross", max: 1000 }],
  });
  const { page, panel, faults } = await open(desk.url);
  const rows = panel("Books").locator("tbody tr");
  await textOf(rows.first()).toMatch(/book 777\s+Breach\s+77,700/);
  expect(await rows.count()).toBeLessThan(50);
  await page.locator(".books").evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await textOf(rows.last()).toMatch(/book 1000\s+No limit\s+100,000/);
  await page.keyboard.press("/");
  await page.keyboard.type("K 432");
  await textOf(panel("Books").locator("tbody")).toMatch(/^\s*book 432\s+No limit\s+43,200(?!.*book)/s);
  expect(faults).toEqual([]);
});
