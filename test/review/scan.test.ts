import { expect, test } from "vitest";
import { faultChanges } from "../../server/src/review/fault-differences";
import { MISROUNDED } from "../cli/samples";
import { findingWith } from "../support/findings";
import { Project } from "../support/project";

const MENDED = "export function toCents(price: number): number {\n  return price * 100;\n}\n";
const review = (before, after) => new Project(before).commit().write(after).json("review", "HEAD", "--scan");

test("a new fault fails the review, in JSON and in Markdown, and only with --scan", () => {
  const project = new Project({ "a.ts": MENDED, "old.ts": MISROUNDED }).commit().write({ "a.ts": MISROUNDED });
  const report = project.json("review", "HEAD", "--scan");
  expect(report).toMatchObject({
    status: 1,
    scanned: { files: 2, functions: 2, skipped: 0 },
    changes: [{ kind: "fault-added", path: "a.ts", line: 2, function: "toCents", before: null, after: "misrounded" }],
  });
  const { stdout } = project.olver(["review", "HEAD", "--scan"]);
  expect(stdout).toContain("1 fault added.");
  expect(stdout).toContain(`\`${report.changes[0].witness.call}\``);
  expect(project.json("review", "HEAD")).toMatchObject({ status: 0, changes: [] });
});

test("a fault that moved, with new names and another witness, is not new", () => {
  const moved = `// @pre amount in [16, 20]\n${MISROUNDED.replaceAll("price", "amount")}`;
  const project = new Project({ "a.ts": MISROUNDED }).commit().write({ "a.ts": null, "lib/b.ts": moved });
  expect(project.json("scan").findings).toHaveLength(1);
  const { status, stdout } = project.olver(["review", "HEAD", "--scan"]);
  expect(stdout).toContain("No new fault was found");
  expect(status).toBe(0);
});

test("a change to an import can bring a fault to a file that is as it was", () => {
  const user = `import { SCALE } from "./scale";\n${MISROUNDED.replace("100", "SCALE")}`;
  const { changes } = review(
    { "a.ts": user, "scale.ts": "export const SCALE = 1;" },
    { "scale.ts": "export const SCALE = 100;" },
  );
  expect(changes).toMatchObject([{ kind: "fault-added", path: "a.ts" }]);
});

test.each(["", "// @pre price in [0, 100]\n"])("a finding that is newly silenced is listed once, after %j", (above) => {
  const silenced = `${above}// olver-ignore misrounded -- a preview\n${MISROUNDED}`;
  expect(review({ "a.ts": above + MISROUNDED }, { "a.ts": silenced })).toMatchObject({
    status: 0,
    changes: [{ kind: "ignore-added", after: "misrounded", reason: "a preview" }],
  });
});

/** Each fault is written `file function kind code`. */
function added(before: string[], after: string[]) {
  const sideOf = (faults: string[]) => {
    const texts = new Map<string, string>();
    const findings = faults.map((fault) => {
      const [, file, name, kind, code] = /(\S+) (\S+) (\S+) (.*)/.exec(fault);
      const start = texts.get(file)?.length ?? 0;
      texts.set(file, `${texts.get(file) ?? ""}${code}\n`);
      return findingWith({ function: name, kind: kind as never, span: { file, start, end: start + code.length } });
    });
    return { findings, silenced: [], textOf: (file) => texts.get(file) };
  };
  return faultChanges(sideOf(before), sideOf(after), String).map((change) => `${change.path} ${change.function}`);
}

test.each([
  ["reformatted, and of another kind", ["a f not-finite x-y /* why */"], []],
  ["reached through another function", ["a g inaccurate x - y"], []],
  ["moved and renamed", ["b g inaccurate x - y"], []],
  ["rewritten, and still wrong", ["a f inaccurate -y + x"], []],
  ["copied", ["a g inaccurate x - y", "a f inaccurate x - y"], ["a g"]],
  ["mended, while a like one appears elsewhere", ["b g inaccurate p - q"], ["b g"]],
])("an operation that is %s", (_, after, expected) => {
  expect(added(["a f inaccurate x - y"], after)).toEqual(expected);
});
