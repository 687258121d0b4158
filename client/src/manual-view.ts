// The manual, rendered in an editor tab. `olver-manual:/diagnostics/nonzero` is a page and a section of it.
// VS Code shows a link to a file as source text, and does not run a command from a diagnostic's link in a hover. It
// does open a custom editor for one.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

const SCHEME = "olver-manual";
const VIEW_TYPE = "olver.manual";
const OPEN_COMMAND = "olver.openManual";

const SECTION = /^\/([\w-]+)(?:\/([\w-]+))?$/;
const LINK_TO_PAGE = /href="([\w-]+)\.html(?:#([\w-]+))?"/g;

export function registerManual(extension: vscode.Uri): vscode.Disposable {
  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
    async resolveCustomEditor({ uri }, { webview }) {
      const [, page, section] = SECTION.exec(uri.path) ?? [];
      if (!page) throw new Error(`Olver's manual has no page ${uri.path}`);
      const bytes = await vscode.workspace.fs.readFile(
        vscode.Uri.joinPath(extension, "dist", "manual", `${page}.html`),
      );
      webview.options = { enableScripts: true, enableCommandUris: [OPEN_COMMAND], localResourceRoots: [] };
      webview.html = forWebview(new TextDecoder().decode(bytes), section);
    },
  };
  return vscode.Disposable.from(
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider, { webviewOptions: { enableFindWidget: true } }),
    vscode.commands.registerCommand(OPEN_COMMAND, (page = "tutorial", section?: string) =>
      vscode.commands.executeCommand("vscode.openWith", sectionUri(page, section), VIEW_TYPE),
    ),
  );
}

/** The server links a diagnostic to the manual's file, for a browser. This points it to the editor tab. */
export function linkToManual({ code }: vscode.Diagnostic): void {
  if (typeof code !== "object") return;
  const page = /([\w-]+)\.html$/.exec(code.target.path)?.[1];
  if (page) code.target = sectionUri(page, code.target.fragment);
}

function sectionUri(page: string, section: string | undefined): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: section ? `/${page}/${section}` : `/${page}` });
}

/** A webview cannot go to another page by itself, and has no address that could name a section. */
function forWebview(html: string, section: string | undefined): string {
  const nonce = randomUUID();
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'nonce-${nonce}'`;
  const scroll = `addEventListener("load", () => document.getElementById("${section}")?.scrollIntoView())`;
  return html
    .replace(LINK_TO_PAGE, (_, page: string, anchor = "") => {
      return `href="command:${OPEN_COMMAND}?${encodeURIComponent(JSON.stringify([page, anchor]))}"`;
    })
    .replace("<head>", `<head><meta http-equiv="Content-Security-Policy" content="${policy}">`)
    .replace("</body>", section ? `<script nonce="${nonce}">${scroll}</script></body>` : "</body>");
}
