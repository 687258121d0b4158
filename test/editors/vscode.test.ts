// One VS Code serves all these tests, as it is slow to start. Each works in a file of its own.
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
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
  await vscode.pick(name, name);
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

  expect(await vscode.hover("<= 8u", "return", /olver\W*refuted/)).toMatch(/growth\(/);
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

test("the Explain view draws the bound, and links back to the code", async () => {
  await open("norm.ts");
  await lens("proved").click();
  const view = vscode.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await view.locator("svg").first().waitFor();
  await vscode.screenshot("explain");

  await view.getByRole("link", { name: "y * y", exact: true }).first().click();
  await vscode.page.locator(".statusbar").getByText("(5 selected)").waitFor();
  await vscode.command("View: Close Editors in Other Groups");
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
