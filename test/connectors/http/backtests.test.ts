import { expect, test } from "vitest";
import { served } from "./served.js";

test("the history lists a series' outcomes, and p-values are simulated on request only", async () => {
  const api = await served();
  for (const price of [100, 96, 96]) await api.tick(price, 50);
  const { outcomes } = (await api.get("history?portfolio=tech")).body;
  expect(outcomes.map(({ violation }) => violation)).toEqual([false, true]);
  expect((await api.get("history")).status).toBe(400);
  expect((await api.get("history?portfolio=nobody")).status).toBe(404);
  const z2 = async (query) =>
    (await api.get(`backtests?portfolio=tech${query}`)).body.backtests[0].rolling.tests.acerbiSzekelyZ2;
  expect((await z2("")).result).toBe("not computed");
  expect((await z2("&simulate=true")).result).toBe("rejected");
});
