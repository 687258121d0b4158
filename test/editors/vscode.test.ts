// One VS Code serves all these tests, as it is slow to start. Each works in a file of its own.
import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { HOST } from "../support/hosts";
import { Workbench } from "./workbench";

const FILES = {
  "speed.ts": `// @pre x, y, seconds in [0.001, 1000]
// @rp return <= 3u
export function speed(x: number, y: number, seconds: number): number {
  const squares = x * x + y * y;
  const distance = Math.sqrt(squares);
  return distance / seconds;
}





// @pre rate in [1e-9, 0.5]
// @rp return <= 8u
export function growth(rate: number): number {
  return Math.exp(rate) - 1;
}
`,
  "ratio.ts": `// @pre a, b in [1, 2]
export function ratio(a: number, b: number): number {
  // here
  const quotient = a / b;
  return quotient;
}
`,
  "growth.ts": `// @pre rate in [1e-9, 0.5]
// @rp return <= 8u
export function interest(rate: number): number {
  return Math.exp(rate) - 1;
}
`,
  "plain.ts": `export function area(width: number, height: number): number {
  return width * height;
}
`,
  "norm.ts": `// @pre x, y in [1, 100]
// @rp return <= 3u
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
`,
  "share.ts": `// @pre part in [1, 2]
// @pre whole in [0, 2]
export function share(part: number, whole: number): number {
  return part / whole;
}
`,
  "caller.ts": `import { half } from "./helpers/half";

// @pre x in [1, 2]
// @rp return <= u
export function halved(x: number): number {
  return half(x);
}
`,
  "price.ts": `// @pre value in [0, 1000]
// here
type Price = number;

// @pre count in [1, 10] && Number.isInteger(count)
export function amount(price: Price, count: number): number {
  const cents = Math.round(price * 100) * count;
  return cents / 100;
}
`,
  "cents.ts": `export function toCents(price: number): number {
  return Math.floor(price * 100);
}
`,
  "helpers/half.ts": "export const half = (x: number): number => x / 2;\n",
  "examples/money.ts": fs.readFileSync("examples/money.ts", "utf8"),
};

let vscode: Workbench;
beforeEach(async () => {
  if (!vscode) await (vscode = new Workbench()).start("olver.vsix", FILES);
});
// A test that fails leaves the editor in an unknown state, so what runs next gets a new one.
afterEach(async ({ task }) => {
  if (task.result.state !== "fail") return;
  const spoilt = vscode;
  vscode = undefined;
  await spoilt.screenshot(`failed-${task.name.split(/\W+/, 5).join("-")}`).catch(console.error);
  await spoilt.stop();
});
afterAll(() => vscode?.stop());

async function open(name: string): Promise<void> {
  await vscode.pick(name, path.basename(name));
  await vscode.line(/function \w+/.exec(FILES[name])[0]).waitFor();
}

const lens = (text: string | RegExp) => vscode.editor.locator(".codelens-decoration a", { hasText: text });
const errors = () => vscode.editor.locator(".squiggly-error").count();
const colourOf = (line: string, token: string) =>
  vscode
    .line(line)
    .getByText(token)
    .last()
    .evaluate((element) => getComputedStyle(element).color);

test("an annotated file gets lenses, hints, a diagnostic and hovers, in an untrusted folder", async () => {
  await open("speed.ts");
  await vscode.page.locator(".statusbar").getByText("Restricted Mode").waitFor();
  await lens("✓ rp ≤ 3u proved").waitFor();
  await lens(/✗ rp ≤ 8u refuted/).waitFor();
  await expect.poll(() => vscode.line("const squares").innerText()).toMatch(/;\s*rp\s≤\s[\d.]+u/);
  await expect.poll(errors).toBe(1);

  const refuted = await vscode.hover("<= 8u", "return", /olver\W*refuted/);
  expect(refuted.match(/rp return <= 8u/g)).toHaveLength(1);
  expect(refuted).toMatch(/growth\(/);
  const content = vscode.page.locator(".monaco-hover:visible .monaco-hover-content").first();
  expect(await content.evaluate((element) => element.scrollHeight - element.clientHeight)).toBeLessThanOrEqual(1);
  await vscode.screenshot("diagnostic");
  expect(await vscode.hover("distance / seconds", "/", /correct digits/)).toMatch(/rp ≤ [\d.]+u[^]*Largest shares/);
  await vscode.screenshot("hover");
});

test("completion, highlighting, diagnostics and hover follow an edit", async () => {
  await open("ratio.ts");
  await vscode.hover("a / b", "/", /range \[0.5, 2\]/);
  const comment = await colourOf("// here", "here");

  await vscode.click("// here", "here");
  await vscode.page.keyboard.press("Shift+End");
  await vscode.page.keyboard.insertText("@ap");
  await vscode.page.keyboard.type(" ");
  await vscode.page.locator(".suggest-widget .monaco-list-row", { hasText: "quotient" }).waitFor();
  await vscode.page.keyboard.type("1e-30");
  await expect.poll(() => colourOf("@ap", "@ap")).not.toBe(comment);
  await expect.poll(errors).toBe(1);

  await vscode.click("a / b", ";");
  await vscode.page.keyboard.insertText(" * 0");
  await expect.poll(errors).toBe(0);
  await vscode.hover("a / b", "*", /Exact/);
});

test("a quick fix rewrites the formula, and the claim proves", async () => {
  await open("growth.ts");
  await lens("refuted").waitFor();
  await vscode.applyAction("Math.exp(rate) - 1", "- 1", "Use Math.expm1", "return Math.expm1(rate);");
  await lens("✓ rp ≤ 8u proved").waitFor();
  await expect.poll(errors).toBe(0);
});

test("an action, its tab stops and a lens take a plain function to a proved claim", async () => {
  await open("plain.ts");
  await vscode.applyAction("function area", "rea", "Annotate area", "@pre height in [1, 100]");
  await vscode.page.keyboard.type("2");
  await vscode.line("@pre width in [2, 100]").waitFor();
  await vscode.page.keyboard.press("Escape");

  await vscode.persist(async (within) => {
    if ((await vscode.line("@rp return").count()) === 0) await lens("Claim it").click(within);
    await lens("proved").waitFor(within);
  });
});

test("a @decimal that is completed above a type makes a result a decimal, which the lens then claims", async () => {
  await open("price.ts");
  await lens("inferred").waitFor();
  await vscode.click("// here", "here");
  await vscode.page.keyboard.press("Shift+End");
  await vscode.page.keyboard.type("@");
  await vscode.page.locator(".suggest-widget .monaco-list-row", { hasText: "money and other decimals" }).click();
  await vscode.line("@decimal value 2").waitFor();
  await vscode.page.keyboard.press("Escape");
  await vscode.hover("cents / 100", "/", /at most 2 decimal places, and it prints cleanly/);
  await vscode.screenshot("decimal");

  await vscode.persist(async (within) => {
    await lens("2 decimal places").waitFor(within);
    if ((await vscode.line("@decimal return").count()) === 0) await lens("Claim it").click(within);
    await lens("✓ 2 decimal places proved").waitFor(within);
  });
});

test("the Explain view draws the bound, and links back to the code", async () => {
  await open("norm.ts");
  await lens("proved").click();
  const view = vscode.webview;
  await view.locator("svg").first().waitFor();
  expect(await view.locator("#claims").innerText()).toMatch(/Proved\s+@rp return <= 3u/);
  await vscode.screenshot("explain");

  await view.getByRole("link", { name: "y * y", exact: true }).first().click();
  await vscode.page.locator(".statusbar").getByText("(5 selected)").waitFor();
  await vscode.command("View: Close Editors in Other Groups");
});

test("an example has hovers, and a claim in it is refuted once it is too tight", async () => {
  await open("examples/money.ts");
  await lens("✓ rp ≤ 4u proved").waitFor();
  expect(/olver\.js lsp/.test(vscode.startedUnderElectron)).toBe("ELECTRON_RUN_AS_NODE" in HOST.env);
  expect(await vscode.hover("price * (1 + rate)", "*", /correct digits/)).toMatch(/rp ≤ [\d.]+u/);

  await vscode.click("<= 4u", "4u");
  await vscode.page.keyboard.press("Delete");
  await vscode.page.keyboard.insertText("1");
  await lens(/✗ rp ≤ 1?u refuted/).waitFor();
  expect(await vscode.hover("<= 1u", "return", /olver\W*refuted/)).toMatch(/withTax\(/);
  await vscode.screenshot("example");
});

test("a verdict follows its helper's folder, as that is renamed and put back", async () => {
  await open("caller.ts");
  await lens("✓ rp ≤ u proved").waitFor();
  const [here, away] = ["helpers", "moved"].map((name) => path.join(vscode.folder, name));
  fs.renameSync(here, away);
  await lens("unproved").waitFor();
  fs.renameSync(away, here);
  await lens("✓ rp ≤ u proved").waitFor();
});

test("a diagnostic's code opens its section of the manual, whose links work", async () => {
  await open("share.ts");
  await vscode.hover("part / whole", "whole", /olver\W*nonzero/);
  await vscode.page.locator(".monaco-hover:visible a", { hasText: "nonzero" }).first().click();
  const heading = vscode.webview.getByRole("heading", { name: "nonzero", exact: true });
  await expect
    .poll(() => heading.evaluate((element) => Math.abs(element.getBoundingClientRect().top)))
    .toBeLessThan(50);
  await vscode.screenshot("manual");

  await vscode.webview.getByRole("link", { name: "Annotations", exact: true }).first().click();
  await vscode.persist((within) =>
    vscode.webview.getByRole("heading", { name: "Annotations", level: 1 }).waitFor(within),
  );
  await vscode.command("View: Close Editor");
});

test("a file with no annotation shows a finding, which one action turns into a claim", async () => {
  await open("cents.ts");
  await vscode.editor.locator(".squiggly-info").waitFor();
  expect(await vscode.hover("Math.floor(price * 100)", "floor", /misrounded/)).toContain("toCents(");
  await vscode.screenshot("finding");

  await vscode.applyAction("Math.floor(price * 100)", "floor", "Guard against this fault", "@ap return <= 0");
  await lens("refuted").waitFor();
  await vscode.screenshot("guard");
});

test("the extension's page has an icon, and nothing that needs the clone", async () => {
  await vscode.command("Extensions: Show Installed Extensions");
  await vscode.page.locator(".extension-list-item", { hasText: "Olver" }).first().click();
  const icon = vscode.page.locator(".extension-editor img.icon").first();
  await expect.poll(() => icon.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThanOrEqual(128);
  await vscode.persist((within) => vscode.webview.getByRole("heading", { name: "Try it" }).waitFor(within));
  await vscode.screenshot("extension-page");

  expect(await vscode.webview.locator("img, a[href]:not([href^='#'])").count()).toBe(0);
  expect(await vscode.webview.locator("body").innerText()).not.toMatch(/clone|npm run/);
  await vscode.command("View: Close Editor");
  await vscode.command("View: Show Explorer");
});

test("the sample is checked as an untitled file, by a restarted server too", async () => {
  await vscode.command("Olver: Open Sample");
  await vscode.page.locator(".tab", { hasText: "Hover over an operator" }).first().waitFor();
  await vscode.command("View: Join All Editor Groups");
  await vscode.line("This claim fails").waitFor();
  await lens("refuted").waitFor();

  await vscode.command("Olver: Restart Server");
  await vscode.applyAction("Math.exp(rate) - 1", "- 1", "Use Math.expm1", "return Math.expm1(rate);");
  await vscode.persist(async (within) => {
    await vscode.page.locator('[id="status.languageStatus"]').click(within);
    await vscode.page.locator(".hover-language-status", { hasText: "1 of 1 claim proved" }).waitFor(within);
  });
  await vscode.screenshot("status");
});
