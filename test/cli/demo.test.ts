import { expect, test } from "vitest";
import { startTailwatch } from "../support/cli.js";

test.each([
  ["ECB", [], "2015-01-15", []],
  ["simulated", ["--simulated"], "2025-02-26 16:15", ["options-vega", "bonds-dv01"]],
])(
  "the %s demo is within its limits until a shock brings a violation and a breach",
  async (_, flags, shock, holding) => {
    const demo = startTailwatch(["demo", ...flags, "--speed", 20, "--port", 0]);
    await demo.printed(new RegExp(`${shock}  VIOLATION`));
    await demo.printed(new RegExp(`${shock}  BREACH`));
    const before = demo.output.stdout.split(shock)[0];
    expect(before).toMatch(/VaR .* ok\n/);
    expect(before).not.toMatch(/BREACH|warning|critical/);
    const [, page] = await demo.printed(/console at (\S+)/);
    expect(await (await fetch(page)).text()).toContain("<title>Tailwatch");
    const limits = await (await fetch(`${page}api/v1/limits`)).json();
    for (const id of holding) expect(limits.limits.find((limit) => limit.id === id)).toMatchObject({ level: "ok" });
    const [, url] = await demo.printed(/(http:\S+\/metrics)/);
    expect(await (await fetch(url)).text()).toMatch(/^tailwatch_limit_breaches_total\S* [1-9]/m);
    expect(await demo.stop("SIGINT")).toBe(0);
  },
);
