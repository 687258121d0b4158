// A real VS Code with the packaged extension installed, driven through a browser as a user would drive it.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Browser, FrameLocator, Locator, Page } from "playwright-core";
import { HOST } from "../support/hosts";
import { launchChromium } from "./chromium";
import { installVsCode } from "./install-vscode";

const SCREENSHOTS = ".cache/screenshots";
const PATIENCE_MS = 120_000;
const ATTEMPT_MS = 5000;

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.fontSize": 16,
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.stickyScroll.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "js/ts.tsserver.automaticTypeAcquisition.enabled": false,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  // The folder stays untrusted, with no dialog to say so.
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
};

export class Workbench {
  page: Page;
  private readonly home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "olver-vscode-")));
  readonly folder = path.join(this.home, "project");
  private readonly standInLog = path.join(this.home, "electron.log");
  private server?: ChildProcess;
  private browser?: Browser;

  /** Opens a folder with these files, and the first of them in an editor. */
  async start(vsix: string, files: Record<string, string>): Promise<void> {
    const { folder } = this;
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text);
    }
    fs.mkdirSync(path.join(this.home, "data", "User"), { recursive: true });
    fs.writeFileSync(path.join(this.home, "data", "User", "settings.json"), JSON.stringify(SETTINGS));

    const address = await this.serve(path.resolve(vsix));
    this.browser = await launchChromium();
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 720 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    const file = `vscode-remote://${address.host}${path.join(folder, Object.keys(files)[0])}`;
    address.search = String(new URLSearchParams({ folder, payload: JSON.stringify([["openFile", file]]) }));
    await this.page.goto(address.href);
    await this.code.waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    // It leads a process group, which holds the extension host and Olver's server too.
    if (this.server?.exitCode === null) process.kill(-this.server.pid, "SIGKILL");
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  /** The command lines of the processes that have taken themselves for Electron. */
  get startedUnderElectron(): string {
    return fs.existsSync(this.standInLog) ? fs.readFileSync(this.standInLog, "utf8") : "";
  }

  /** The page in the visible webview: the Explain view, the manual or an extension's own. */
  get webview(): FrameLocator {
    return this.page.locator("iframe.webview:visible").contentFrame().frameLocator("#active-frame");
  }

  get editor(): Locator {
    return this.page.locator(".editor-instance .monaco-editor:visible").first();
  }

  get code(): Locator {
    return this.editor.locator(".view-lines").first();
  }

  line(text: string): Locator {
    return this.code.locator(".view-line", { hasText: text });
  }

  /** Menus and hovers close when something else happens, such as an extension starting; a user would just try again. */
  async persist<T>(attempt: (within: { timeout: number }) => Promise<T>): Promise<T> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let timeout = ATTEMPT_MS; ; timeout *= 1.5) {
      try {
        return await attempt({ timeout });
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await this.page.keyboard.press("Escape");
      }
    }
  }

  /** Picks from the quick input: `>` starts a command, and a bare name is a file. */
  async pick(typed: string, label: string): Promise<void> {
    await this.persist(async (within) => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-widget input").first().fill(typed, within);
      await this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click(within);
    });
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, title);
  }

  /** The screen position of the first character of `snippet` in the line that holds `line`. */
  private async pointAt(line: string, snippet: string, within?: { timeout: number }) {
    return this.line(line).evaluate(
      (element, wanted) => {
        let offset = element.textContent.replaceAll("\u00a0", " ").indexOf(wanted);
        const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
        while (walker.nextNode() && offset >= walker.currentNode.textContent.length) {
          offset -= walker.currentNode.textContent.length;
        }
        const range = document.createRange();
        range.setStart(walker.currentNode, offset);
        range.setEnd(walker.currentNode, offset + 1);
        const { x, y, width, height } = range.getBoundingClientRect();
        return { x: x + width / 3, y: y + height / 2 };
      },
      snippet,
      within,
    );
  }

  /** Puts the cursor before `snippet`. */
  async click(line: string, snippet: string): Promise<void> {
    await this.page.keyboard.press("Escape");
    const { x, y } = await this.pointAt(line, snippet);
    await this.page.mouse.click(x, y);
  }

  /** The text of the hover over `snippet`, once it holds `expected`. */
  hover(line: string, snippet: string, expected: RegExp): Promise<string> {
    return this.persist(async (within) => {
      const { x, y } = await this.pointAt(line, snippet, within);
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(x, y, { steps: 2 });
      return this.page.locator(".monaco-hover:visible", { hasText: expected }).first().innerText(within);
    });
  }

  /** Picks from the light bulb's menu at `snippet`, and waits for the code to hold `result`. */
  async applyAction(line: string, snippet: string, title: string, result: string): Promise<void> {
    await this.persist(async (within) => {
      if ((await this.line(result).count()) > 0) return;
      await this.click(line, snippet);
      await this.page.keyboard.press("Control+.");
      const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
      // A transparent cover takes clicks until the mouse has moved.
      await row.hover({ ...within, force: true });
      await row.click(within);
      await this.line(result).first().waitFor(within);
    });
  }

  async screenshot(name: string, options = {}): Promise<void> {
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`), ...options });
  }

  private serve(vsix: string): Promise<URL> {
    const { node, entry } = installVsCode();
    const env = {
      PATH: process.env.PATH,
      HOME: this.home,
      EXTENSIONS_GALLERY: "{}",
      ELECTRON_STAND_IN_LOG: this.standInLog,
    };
    const command = [entry, "--user-data-dir", `${this.home}/data`, "--extensions-dir", `${this.home}/extensions`];
    execFileSync(node, [...command, "--install-extension", vsix], { env, stdio: "pipe", timeout: PATIENCE_MS });

    const local = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
    const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-getting-started-override"];
    const server = (this.server = spawn(node, [...HOST.flags, ...command, ...local, ...quiet], {
      env,
      detached: true,
    }));
    return new Promise((resolve, reject) => {
      let output = "";
      for (const stream of [server.stdout, server.stderr]) {
        stream.on("data", (chunk) => {
          const address = /listening on (http:\S+)\s/.exec((output += chunk));
          if (address) resolve(new URL(address[1]));
        });
      }
      server.on("exit", () => reject(new Error(`code-server stopped:\n${output}`)));
    });
  }
}
