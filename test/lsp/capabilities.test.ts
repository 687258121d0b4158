// An editor gets only what it has said that it can take.
import MarkdownIt from "markdown-it";
import { expect, onTestFinished, test } from "vitest";
import { CAPABILITIES, Editor } from "./editor";
import { lines } from "./shared-editor";

const GAP = lines(
  "// @pre x_1 in [1e-9, 1]",
  "// @rp return <= 4u",
  "export function gap(x_1: number): number {",
  "  const grown = Math.exp(x_1 ** 2 * 2);",
  "  return grown - 1;",
  "}",
  "// @pre y in [1, 2]",
  "export const third = (y: number) => y / 3;",
);

async function open(capabilities: object) {
  const editor = await Editor.start({ capabilities });
  onTestFinished(async () => void (await editor.stop()));
  return { editor, document: editor.open(GAP) };
}

/** What a reader sees of rendered Markdown. */
function rendered(markdown: string): string {
  const paragraphs = new MarkdownIt().parse(markdown, {}).flatMap(({ children }) => (children ? [children] : []));
  const textOf = (token) => (token.type === "hardbreak" ? "\n" : token.content);
  return paragraphs.map((tokens) => tokens.map(textOf).join("")).join("\n\n");
}

test.each([
  ["prefers it", { hover: { contentFormat: ["plaintext", "markdown"] } }],
  ["names no format", {}],
])("hovers, tooltips and help are plain text for an editor that %s", async (_, textDocument) => {
  const [plain, rich] = await Promise.all(
    [{ textDocument }, CAPABILITIES].map(async (capabilities) => {
      const { document } = await open(capabilities);
      const [{ tooltip }] = await document.hints();
      const [{ documentation }] = await document.completions("@‸pre");
      const contents = [tooltip, documentation];
      for (const place of ["‸* 2)", "‸@rp"]) {
        contents.push(
          (await document.request("textDocument/hover", { position: document.find(place).start })).contents,
        );
      }
      return contents;
    }),
  );
  expect(rich.map(({ kind }) => kind)).toEqual(Array(4).fill("markdown"));
  expect(plain).toEqual(rich.map(({ value }) => ({ kind: "plaintext", value: rendered(value) })));
});

test("with no code action literals, an action is a command that edits only the version it was offered for", async () => {
  const { editor, document } = await open({ workspace: { applyEdit: true } });
  const [action] = await document.actions("‸third");
  expect(action).toEqual({
    title: expect.stringContaining("Claim the inferred bound"),
    command: "olver.applyAction",
    arguments: expect.any(Array),
  });
  await editor.connection.sendRequest("workspace/executeCommand", action);
  expect(document.text).toMatch(/@rp return <= [\d.]*u\nexport const third/);
  await expect(editor.connection.sendRequest("workspace/executeCommand", action)).rejects.toThrow("has changed");
});

test("with no applyEdit, nothing is offered that needs it", async () => {
  const { editor, document } = await open({ textDocument: CAPABILITIES.textDocument });
  expect((await document.lenses()).map(({ title }) => title)).toEqual([
    expect.stringContaining("refuted"),
    expect.stringContaining("inferred"),
  ]);
  expect((await document.actions("‸third"))[0].edit.changes[document.uri]).toHaveLength(1);
  const place = { textDocument: { uri: document.uri }, position: document.find("‸third").start };
  const claim = { command: "olver.claimInferredBound", arguments: [place] };
  await expect(editor.connection.sendRequest("workspace/executeCommand", claim)).rejects.toThrow();
  expect(editor.paramsOf("workspace/applyEdit")).toEqual([]);
});

test("an editor that declares nothing is asked nothing, and finds a diagnostic's cause in its message", async () => {
  const { editor, document } = await open({});
  const claim = (await document.diagnostics()).find(({ code }) => code === "refuted");
  expect(Object.keys(claim).sort()).toEqual(["code", "message", "range", "severity", "source"]);
  expect(claim.message).toMatch(/\nfile0\.ts:5: /);
  expect(await document.actions("‸third")).toEqual([]);
  expect(new Set(editor.received.map(({ method }) => method))).toEqual(
    new Set(["textDocument/publishDiagnostics", "olver/status"]),
  );
});
