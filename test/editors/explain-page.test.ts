// The page that `olver explain --html` writes, in a real browser.
import { mkdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Project } from "../support/project";
import { launchChromium } from "./chromium";

const SCREENSHOTS = ".cache/screenshots";

const FILES = {
  "gap.ts": `import { root } from "./<b>root";

// @pre x in [1, 1e8]
export function gap(x: number): number {
  const next = root(x + 1); // </pre><script>document.title = "run"</script><img src="x.png">
  return next - Math.sqrt(x);
}
`,
  "<b>root.ts": "export const root = (x: number) => Math.sqrt(x);\n",
};

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
  mkdirSync(SCREENSHOTS, { recursive: true });
});
afterAll(() => browser?.close());

async function open(options = {}) {
  const project = new Project(FILES);
  expect(project.olver(["explain", "gap.ts:6", "--html", "page.html"])).toMatchObject({ status: 0, stderr: "" });
  const page = await browser.newPage({ viewport: { width: 1000, height: 800 }, ...options });
  onTestFinished(() => page.close());
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(project.path("page.html")).href);
  return { page, requests };
}

const background = (page) => page.locator("body").evaluate((body) => getComputedStyle(body).backgroundColor);

test("shows the shares, the plot and the derivation, and loads nothing", async () => {
  const { page, requests } = await open();
  await page.screenshot({ path: `${SCREENSHOTS}/explain-page-light.png`, fullPage: true });
  expect(await page.locator("h1").innerText()).toContain("next - Math.sqrt(x)");
  expect(requests).toHaveLength(1);

  const widths = await page
    .locator("#shares .bar")
    .evaluateAll((bars) => bars.map((bar) => bar.clientWidth / bar.parentElement.clientWidth));
  expect(widths.length).toBeGreaterThan(1);
  expect(widths.reduce((sum, width) => sum + width)).toBeCloseTo(1, 1);

  const plot = page.locator("#plots svg").first();
  const bound = await plot.locator("path.bound").evaluate((path) => path.getBBox().y);
  const samples = await plot.locator("circle").evaluateAll((dots) => dots.map((dot) => dot.cy.baseVal.value));
  expect(samples.length).toBeGreaterThan(20);
  // In SVG, y grows downward.
  expect(Math.min(...samples)).toBeGreaterThanOrEqual(bound - 0.1);

  const operand = page.locator("#derivation li li").first();
  expect(await operand.isVisible()).toBe(true);
  await page.locator("#derivation summary").first().press("Enter");
  expect(await operand.isVisible()).toBe(false);
});

test("links back to the code, which stays text", async () => {
  const { page } = await open();
  await page.locator('#derivation a[title^="<b>root.ts"]').first().click();
  expect(await page.locator(".line:target").innerText()).toBe(FILES["<b>root.ts"].trim());
  expect(await page.locator("#code").innerText()).toContain('</pre><script>document.title = "run"</script>');
  expect(await page.locator("script, img, #code b").count()).toBe(0);
});

test("follows the theme, and fits a narrow panel", async () => {
  const { page } = await open({ colorScheme: "dark", viewport: { width: 420, height: 800 } });
  await page.screenshot({ path: `${SCREENSHOTS}/explain-page-dark.png`, fullPage: true });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(420);
  const dark = await background(page);
  await page.emulateMedia({ colorScheme: "light" });
  expect(await background(page)).not.toBe(dark);
  await page.evaluate(() => document.documentElement.style.setProperty("--vscode-editor-background", "#002b36"));
  expect(await background(page)).toBe("rgb(0, 43, 54)");
});
