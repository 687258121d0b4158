import { expect, test } from "vitest";
import { findingFixes } from "../../server/src/lsp/finding-fixes";
import { marksOf } from "../../server/src/lsp/findings";
import { nodeHost } from "../../server/src/host/node-host";
import { plainText } from "../../server/src/service/editor/fix";
import { ScanningAnalyst } from "../../server/src/service/scan/scanning-analyst";
import { edited } from "../../server/src/text/edits";
import { findingWith } from "../support/findings";

const PATH = "/fixed/a.ts";
const TEXT = "export const f = (x: number) => Math.floor(x * 100);\n";
const spanOf = (code: string) => ({ file: PATH, start: TEXT.indexOf(code), end: TEXT.indexOf(code) + code.length });

/** The text after each fix that is offered, with the analyst on this thread. */
async function outcomes(scanned: boolean) {
  const analyst = new ScanningAnalyst(nodeHost);
  analyst.setDocument(PATH, TEXT);
  const finding = findingWith({
    span: spanOf("Math.floor(x * 100)"),
    failure: { ...findingWith().failure, nameSpan: spanOf("f") },
    rewrite: { title: "Round", edits: [{ ...spanOf("floor"), text: "round" }] },
  });
  const round = { scanned, full: { depth: "full" } };
  const request = {
    text: TEXT,
    round,
    document: { path: PATH, round, marks: marksOf([finding], PATH) },
    session: { scanner: { call: async (_stale, method, ...args) => analyst[method](...args) } },
  };
  const fixes = await findingFixes(request as never, analyst.syntax(PATH), finding.span);
  return fixes.map(({ edits }) =>
    edited(
      TEXT,
      edits.map((edit) => ({ ...edit, text: plainText(edit.pieces) })),
    ),
  );
}

const IGNORED = `// olver-ignore misrounded -- why this is safe\n${TEXT}`;

test("a finding offers its rewrite, a guard, and to ignore it", async () => {
  expect(await outcomes(true)).toEqual([
    TEXT.replace("floor", "round"),
    expect.stringMatching(/^\/\/ @decimal x 2\n\/\/ @pre x in .*\n\/\/ @ap return <= 0\nexport/),
    IGNORED,
  ]);
});

test("one that is left from an earlier text can only be ignored", async () => {
  expect(await outcomes(false)).toEqual([IGNORED]);
});
