import picocolors from "picocolors";
import { expect, test } from "vitest";
import { noticesOfScan, summariseScan } from "../../server/src/report/scan-run";
import { scanText } from "../../server/src/report/scan-text";
import { Sources } from "../../server/src/report/sources";
import { unscanned } from "../../server/src/service/scan/file-scan";
import { mergeFindings } from "../../server/src/service/scan/merge";
import { findingWith } from "../support/findings";

const at = (start: number, file = "/a.ts") => ({ file, start, end: start + 1 });
const runOf = (...findings) => ({
  findings,
  files: [{ ...unscanned("/a.ts"), functions: 3, skipped: 2 }],
  sources: new Sources(() => "  return Math.exp(x) - 1;\n", String),
});
const textOf = (run) => scanText(run, { colours: picocolors.createColors(false), columns: 40, packageRoot: "" });

test("merging keeps each operation's worst and plainest finding, in whatever order they come", () => {
  const kept = [
    findingWith({ kind: "not-finite", cost: 9, span: at(0) }),
    findingWith({ cost: 1, span: at(5) }),
    findingWith({ cost: 2, span: at(7, "/B.ts") }),
    findingWith({ cost: 2, span: at(7) }),
    findingWith({ kind: "inaccurate", minor: true, span: at(9) }),
  ];
  const outdone = [
    findingWith({ cost: 1, span: at(0) }),
    findingWith({ cost: 3, span: at(5) }),
    findingWith({ kind: "inaccurate", minor: true, span: at(7) }),
  ];
  expect(mergeFindings([...kept, ...outdone])).toEqual(kept);
  expect(mergeFindings([...kept, ...outdone].reverse())).toEqual(kept);
});

test("a minor finding is a warning, and fails nothing", () => {
  const run = runOf(findingWith({ minor: true }));
  expect(summariseScan(run)).toEqual({ passed: true, files: 1, functions: 3, skipped: 2, findings: 1 });
  expect(noticesOfScan(run)).toMatchObject([{ severity: "warning" }]);
  expect(textOf(run)).toContain("✓ 3 functions in 1 file: 1 finding (1 minor); 2 functions could not be run.");
});

test("the text has a long call on one line, and the line as a rewrite leaves it", () => {
  const call = `f([${Array(40).fill("0.1").join(", ")}])`;
  const edits = [
    { start: 17, end: 17, text: "m1" },
    { start: 20, end: 24, text: "" },
  ];
  const text = textOf(
    runOf(findingWith({ witness: { ...findingWith().witness, call }, rewrite: { title: "Use expm1", edits } })),
  );
  expect(text).toContain(`  Try   ${call}\n  Fix   Use expm1\n        return Math.expm1(x);\n`);
});
