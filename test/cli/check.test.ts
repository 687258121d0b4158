import { cpSync } from "node:fs";
import { execFileSync } from "node:child_process";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { OLVER, Project } from "../support/project";
import { CONDITIONAL, FALSE_CLAIM, PLAIN, PROVED, WARNING } from "./samples";

describe("the text report", () => {
  test("shows the bounds, the verdicts and a summary, without colour in a pipe", () => {
    const { status, stdout, stderr } = new Project({ "src/a.ts": PROVED, "b.ts": PLAIN }).olver(["check"]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^src\/a\.ts\n {2}ratio line 3\n {4}return +rp [\d.]+u \(\S+\) +ap \S+ +in \[/);
    expect(stdout).toContain("✓ proved rp return <= 2u\n");
    expect(stdout).toMatch(/✓ 1 function in 1 file: 1 of 1 claim proved; no problems\.\n$/);
    expect(stdout).not.toContain("\x1b");
  });

  test("frames a problem, and links to its section of the manual", () => {
    const { status, stdout } = new Project({ "a.ts": WARNING }).olver(["check"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^a\.ts:3:\d+: warning domain$/m);
    expect(stdout).toMatch(/ 3 \| {3}return Math\.sqrt\(x\);\n +\| +\^+\n/);
    expect(stdout).toContain("/docs/diagnostics.md#domain\n");
  });

  test("gives a cause once, though it also breaks a claim", () => {
    const { stdout } = new Project({ "a.ts": `// @ap return <= 1e-10\n${WARNING}` }).olver(["check"]);
    expect(stdout).toContain("The cause is the `domain` warning at a.ts:4:10.");
    expect(stdout.match(/ 4 \| /g)).toHaveLength(1);
  });

  test("is coloured on request, and a false claim exits with 1", () => {
    const { status, stdout } = new Project({ "a.ts": FALSE_CLAIM }).olver(["check"], { env: { FORCE_COLOR: "1" } });
    expect(status).toBe(1);
    expect(stdout).toContain("\x1b[31m✗ refuted");
  });
});

describe("the JSON report", () => {
  test("has the documented fields", () => {
    const { version, files, summary } = new Project({ "a.ts": PROVED, "b.ts": PLAIN }).json("check");
    expect(version).toBe(1);
    expect(summary).toMatchObject({ passed: true, files: 1, skipped: 1, proved: 1 });
    const bound = { text: expect.any(String), bound: expect.any(Number), assumes: [] };
    const claim = { line: 2, kind: "rp", target: "return", verdict: "proved", assumes: [] };
    const results = [{ target: "return", rp: bound, ap: bound }];
    expect(files).toMatchObject([
      { path: "a.ts", diagnostics: [], functions: [{ name: "ratio", line: 3, endLine: 5, results, claims: [claim] }] },
    ]);
  });

  test("is what the library returns, from ES modules and from CommonJS", () => {
    const project = new Project({ "a.ts": FALSE_CLAIM, "b.ts": WARNING });
    const { status, ...report } = project.json("check", "a.ts", "b.ts");
    expect(status).toBe(1);
    cpSync(dirname(OLVER), project.path("node_modules/olver/dist"), { recursive: true });
    cpSync(`${dirname(OLVER)}/../package.json`, project.path("node_modules/olver/package.json"));
    const print = 'check(["a.ts", "b.ts"]).then((report) => console.log(JSON.stringify(report)))';
    const programs = {
      module: `import { check } from "olver"; ${print}`,
      commonjs: `const { check } = require("olver"); ${print}`,
    };
    for (const [type, program] of Object.entries(programs)) {
      const output = execFileSync(process.execPath, [`--input-type=${type}`, "-e", program], { cwd: project.root });
      expect(JSON.parse(output.toString())).toEqual(report);
    }
  });
});

describe("options", () => {
  const rangeOf = (report) => report.files[0].functions[0].results[0].range;

  test("--all analyses plain code, within --range", () => {
    const [low, high] = rangeOf(new Project({ "a.ts": PLAIN }).json("check", "--all", "--range", "-3,6"));
    expect(low).toBeCloseTo(-1, 10);
    expect(high).toBeCloseTo(2, 10);
  });

  test("--math-ulps scales the error of a Math function", () => {
    const project = new Project({ "a.ts": "// @pre x in [1, 2]\nexport const f = (x: number) => Math.exp(x);\n" });
    const boundAt = (ulps) => project.json("check", "--math-ulps", ulps).files[0].functions[0].results[0].ap.bound;
    expect(boundAt("10") / boundAt("1")).toBeCloseTo(10, 3);
  });

  test.each([
    ["a warning", WARNING, "warning domain"],
    ["a proof that assumes no overflow", CONDITIONAL, "warning strict"],
  ])("--strict fails on %s, and says so", (_, source, reason) => {
    const project = new Project({ "a.ts": source });
    expect(project.olver(["check"]).status).toBe(0);
    expect(project.olver(["check", "--strict"])).toMatchObject({ status: 1, stdout: expect.stringContaining(reason) });
  });

  test("package.json gives settings, and flags take their place", () => {
    const project = new Project({
      "package.json": JSON.stringify({ olver: { range: [3, 6], strict: true, exclude: ["vendor/"] } }),
      "a.ts": PLAIN,
      "b.ts": WARNING,
      "vendor/c.ts": FALSE_CLAIM,
    });
    const report = project.json("check", "--all");
    expect(report.status).toBe(1);
    expect(report.files.map(({ path }) => path)).toEqual(["a.ts", "b.ts"]);
    expect(rangeOf(report)[1]).toBeCloseTo(2, 10);
    const overridden = project.json("check", "--all", "--no-strict", "--range", "3,9");
    expect(overridden.status).toBe(0);
    expect(rangeOf(overridden)[1]).toBeCloseTo(3, 10);
  });

  test("--version and --help succeed", () => {
    const project = new Project();
    expect(project.olver(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
    expect(project.olver(["--help"]).stdout).toMatch(/check[^]*explain[^]*review[^]*lsp/);
  });
});

test.each([
  ["check missing.ts", "missing.ts: no such file or directory"],
  ["check notes.txt", "notes.txt: not a folder or a source file"],
  ["check --strcit", "unknown option '--strcit' (Did you mean --strict?)"],
  ["check --format xml", "text, json, sarif, github"],
  ["check --range 2,1", "two finite numbers, the lower first"],
  ["check --range 0,5,2", "two finite numbers"],
  ["check --range 1,", "two finite numbers"],
  ["check --math-ulps many", "a number of at least 0.5"],
  ["check bad", 'bad/package.json: There is no setting "olver.mathULPs". Did you mean "mathUlps"?'],
  ["chekc", "unknown command 'chekc' (Did you mean check?)"],
  ["explain a.ts", "FILE:LINE"],
  ["explain a.ts:0", "count from 1"],
  ["explain a.ts:99", "only 6 lines"],
  ["explain b.ts:1", "b.ts: no such file"],
  ["explain a.ts:4 --html a.ts", "would overwrite source"],
  ["review", "missing required argument 'base'"],
])("olver %s gets one line and exit status 2", (command, cause) => {
  const project = new Project({
    "a.ts": PROVED,
    "notes.txt": "",
    "bad/package.json": '{ "olver": { "mathULPs": 1 } }',
    "bad/a.ts": PROVED,
  });
  const { status, stdout, stderr } = project.olver(command.split(" "));
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^olver: [^\n]+\n$/);
  expect(stderr).toContain(cause);
});

test("files with no annotation are not parsed: the command alone can skip them", () => {
  const project = new Project({ "src/broken.ts": "function (((" });
  for (const name of ["olver.js", "command.js"]) cpSync(OLVER.replace(/olver\.js$/, name), project.path(`bin/${name}`));
  const output = execFileSync(process.execPath, ["bin/olver.js", "check", "src"], { cwd: project.root });
  expect(output.toString()).toContain("No annotations in 1 file.");
});
