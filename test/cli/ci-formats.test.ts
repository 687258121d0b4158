import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { OLVER, Project } from "../support/project";
import { CONDITIONAL, FALSE_CLAIM, MISROUNDED, WARNING } from "./samples";

const HOSTILE_NAME = "src/a,b:c 100%\n::error::é#.ts";

function sarifValidator() {
  const path = "../../node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
  // The schema is of draft 4, but uses nothing that later drafts changed, bar these two keys.
  const { $schema, id, ...schema } = JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));
  const formats = { uri: URL.canParse, "uri-reference": /^[\w\-.~!*'()/%]+$/, "date-time": true as const };
  return new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(schema);
}

test("SARIF is valid, with paths from the top of the repository", () => {
  const project = new Project({ [HOSTILE_NAME]: WARNING, "src/b.ts": FALSE_CLAIM, "src/c.ts": CONDITIONAL }).commit();
  const { status, stdout } = project.olver(["check", "--format", "sarif", "--strict"], { cwd: "src" });
  const log = JSON.parse(stdout);
  const validate = sarifValidator();
  expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
  expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: "fatal" }] }] })).toBe(false);
  expect(status).toBe(1);

  const [{ results, tool }] = log.runs;
  const seen = results.map(({ ruleIndex, level, locations: [{ physicalLocation }] }) => [
    tool.driver.rules[ruleIndex].id,
    level,
    decodeURIComponent(physicalLocation.artifactLocation.uri),
    physicalLocation.region.startLine,
  ]);
  expect(seen).toEqual([
    ["domain", "warning", HOSTILE_NAME, 3],
    ["refuted", "error", "src/b.ts", 2],
    ["strict", "warning", "src/c.ts", 1],
  ]);
});

test("SARIF doubles braces, and names no path of this machine", () => {
  const source = "// @pre p in [1, 2]\n// @rp return <= 0\nexport const f = (p: { x: number }) => p.x / 3;\n";
  const project = new Project({ "a.ts": source });
  const { stdout } = project.olver(["check", "--format", "sarif"]);
  const [{ message }] = JSON.parse(stdout).runs[0].results;
  for (const text of [message.text, message.markdown]) {
    expect(text).toMatch(/f\(\{\{ x: [\d.]+ \}\}\)/);
    expect(text.replace(/\{\{|\}\}/g, "")).not.toMatch(/[{}]/);
  }
  for (const local of ["file:", project.root, dirname(dirname(OLVER))]) expect(stdout).not.toContain(local);
});

test("the github format has one command a problem, whatever the names hold", () => {
  const { stdout } = new Project({ [HOSTILE_NAME]: WARNING, "src/b.ts": FALSE_CLAIM }).olver(["check", "-f", "github"]);
  expect(stdout.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/^::warning file=src\/a%2Cb%3Ac 100%25%0A%3A%3Aerror%3A%3Aé#\.ts,line=3,endLine=3,col=\d+,/),
    expect.stringMatching(/^::error file=src\/b\.ts,line=2,[^:]*title=Olver refuted::.*%0ASee .*#refuted$/),
    expect.stringMatching(/^✗ 2 functions/),
  ]);
});

test("quoted code can neither command a job nor a terminal", () => {
  const source = WARNING.replace("sqrt(x);", "sqrt(x); // ##[error]a \x1b[2J");
  const { stdout } = new Project({ "::error::.ts": source }).olver(["check"], { env: { GITHUB_ACTIONS: "true" } });
  expect(stdout).toContain("[error]a");
  expect(stdout).not.toMatch(/^\s*::|##\[/m);
  expect(stdout).not.toContain("\x1b");
});

test("a scan's SARIF is valid, with its findings and the files that it could not read", () => {
  const project = new Project({ [HOSTILE_NAME]: MISROUNDED, "src/video.ts": Buffer.alloc(500) }).commit();
  const { status, stdout } = project.olver(["scan", "--format", "sarif", ".", "video.ts"], { cwd: "src" });
  const log = JSON.parse(stdout);
  const validate = sarifValidator();
  expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
  expect(status).toBe(1);
  const [{ results, tool }] = log.runs;
  const seen = results.map(({ ruleIndex, level, locations: [{ physicalLocation }] }) => [
    tool.driver.rules[ruleIndex].id,
    level,
    decodeURIComponent(physicalLocation.artifactLocation.uri),
  ]);
  expect(seen).toEqual([
    ["misrounded", "error", HOSTILE_NAME],
    ["unreadable", "error", "src/video.ts"],
  ]);
});

test("a scan's github format has one command a finding, and its text commands nothing", () => {
  const project = new Project({ [HOSTILE_NAME]: MISROUNDED.replace("100);", "100); // ##[error]a \x1b[2J") });
  expect(project.olver(["scan", "-f", "github"]).stdout.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/^::error file=src\/a%2Cb[^:]*,line=2,[^:]*title=Olver misrounded::.*toCents\(/),
    expect.stringMatching(/^✗ 1 function in 1 file: 1 finding/),
  ]);
  const { stdout } = project.olver(["scan"], { env: { GITHUB_ACTIONS: "true" } });
  expect(stdout).toContain("[error]a");
  expect(stdout).not.toMatch(/^\s*::|##\[/m);
  expect(stdout).not.toContain("\x1b");
});
