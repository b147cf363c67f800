import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
/** The browser is to ask for nothing on its own account. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const MARKUP = "<img src=x onerror=alert(1)>";

/** One browser for the file. The function that it returns opens a page for one test. */
export function withChromium() {
  let browser = null;
  beforeAll(async () => {
    const executablePath = process.env.PATH.split(delimiter)
      .flatMap((folder) => NAMES.map((name) => join(folder, name)))
      .find(existsSync);
    if (!executablePath) throw new Error(`These tests need one of ${NAMES.join(", ")} on the PATH`);
    browser = await chromium.launch({ executablePath, args: FLAGS });
  });
  afterAll(() => browser?.close());
  return async (url, options = {}) => {
    const page = await browser.newPage({
      viewport: { width: 1400, height: 900 },
      timezoneId: "Asia/Tokyo",
      ...options,
    });
    onTestFinished(() => page.close());
    /** Errors, violations of the policy, dialogs, and requests to anywhere but the page's own address. */
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(`dialog ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => request.url().startsWith(url) || faults.push(`request ${request.url()}`));
    await page.goto(url);
    return { page, faults, panel: (name) => page.getByRole("region", { name }) };
  };
}

/** Waits for an element's text to pass a matcher. */
export const textOf = (locator) => expect.poll(() => locator.innerText(), { timeout: 20_000, interval: 100 });

/** Whether a chart has pixels in the red that only violations are drawn in. */
export const marksViolation = (chart) =>
  chart.locator("canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.some((red, i) => i % 4 === 0 && `${red},${data[i + 1]},${data[i + 2]}` === "189,31,37");
  });
