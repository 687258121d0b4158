import { execFileSync } from "node:child_process";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { OLVER, Project } from "../support/project";
import { MISROUNDED, PROVED } from "./samples";

const HARMLESS = "export const twice = (x: number) => 2 * x;\n";
const CALLER = `import { toCents } from "./cents";\nexport function charge(price: number): number {\n  return toCents(price);\n}\n`;
const ignoring = (comment: string) => MISROUNDED.replace("  return", `  // olver-ignore ${comment}\n  return`);
const placesOf = ({ findings }) => findings.map(({ path, line }) => `${path}:${line}`);

describe("the report", () => {
  test("in JSON has the operation's place, and a call that goes wrong", () => {
    const report = new Project({ "src/cart.ts": MISROUNDED, "src/ok.ts": HARMLESS }).json("scan");
    const [price] = report.findings[0].witness.args;
    expect(report).toEqual({
      status: 1,
      version: 1,
      findings: [
        {
          ...{ path: "src/cart.ts", line: 2, column: 10, endLine: 2, endColumn: 33 },
          ...{ function: "toCents", kind: "misrounded", minor: false, message: expect.any(String) },
          witness: {
            args: [price],
            call: `toCents(${price})`,
            computed: `${Math.floor(price * 100)}`,
            exact: `${Math.floor(price * 100) + 1}`,
          },
        },
      ],
      summary: { passed: false, files: 2, functions: 2, skipped: 0, findings: 1 },
    });
  });

  test("in text has the line, the call and a summary, and no progress in a pipe", () => {
    const { status, stdout, stderr } = new Project({ "cart.ts": MISROUNDED }).olver(["scan"]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(stdout).toMatch(/^cart\.ts:2:10: misrounded\n/);
    expect(stdout).toContain("2 |   return Math.floor(price * 100);");
    expect(stdout).toMatch(/^ {2}Try +toCents\(-?[\d.]+\)$/m);
    expect(stdout).toContain("✗ 1 function in 1 file: 1 finding.");
  });

  test("passes where nothing is found, or there is nothing to scan", () => {
    expect(new Project({ "a.ts": HARMLESS }).olver(["scan"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("nothing found"),
    });
    expect(new Project().olver(["scan"])).toMatchObject({ status: 0, stdout: "No source files found.\n" });
  });

  test("has an operation once, however many files and names lead to it", () => {
    const project = new Project({ "real/cents.ts": MISROUNDED, "real/shop.ts": CALLER, link: { link: "real" } });
    expect(placesOf(project.json("scan", "real"))).toEqual(["real/cents.ts:2"]);
    expect(placesOf(project.json("scan", "link"))).toEqual(["link/cents.ts:2"]);
  });

  test("is what the library returns", () => {
    const project = new Project({ "a.ts": MISROUNDED });
    const { status, ...report } = project.json("scan", "--minor");
    const program = `const { scan } = require(${JSON.stringify(`${dirname(OLVER)}/index.js`)});
      const calls = [scan("a.ts", { minor: true }), scan("gone.ts"), scan(".", { minor: 1 }), scan(".", { range: [2, 1] })];
      Promise.all(calls.map((call) => call.catch((error) => error.message))).then((all) => console.log(JSON.stringify(all)));`;
    const output = execFileSync(process.execPath, ["-e", program], { cwd: project.root });
    expect(status).toBe(1);
    expect(JSON.parse(output.toString())).toEqual([
      report,
      expect.stringMatching(/^gone\.ts: /),
      "minor must be true or false",
      expect.stringMatching(/^range must be/),
    ]);
  });
});

describe("olver-ignore", () => {
  test("silences its own kind, in an imported file too", () => {
    const project = new Project({ "cents.ts": ignoring("misrounded -- a preview"), "shop.ts": CALLER });
    expect(project.json("scan", "shop.ts")).toMatchObject({ status: 0, findings: [] });
    expect(project.olver(["scan"]).stdout).toContain("nothing found; 1 ignored");
    project.write({ "cents.ts": ignoring("not-finite, inaccurate -- other kinds") });
    expect(placesOf(project.json("scan"))).toEqual(["cents.ts:3"]);
  });

  test("above the called function silences an operation elsewhere", () => {
    const shop = CALLER.replace("export", "// olver-ignore misrounded -- theirs\nexport");
    expect(new Project({ "cents.ts": MISROUNDED, "shop.ts": shop }).json("scan", "shop.ts").findings).toEqual([]);
  });

  test("is no annotation to check, which still corrects a misspelt kind", () => {
    const project = new Project({ "a.ts": ignoring("misrounded -- a preview") });
    expect(project.json("check")).toMatchObject({ status: 0, files: [] });
    expect(project.json("check", "--all").files[0].functions).toMatchObject([{ annotated: false }]);
    project.write({ "a.ts": `// olver-ignore endless -- it ends\n${PROVED}`, "b.ts": ignoring("misronded -- oops") });
    const [proved, misspelt] = project.json("check").files;
    expect(proved).toMatchObject({ functions: [{ annotated: true }], diagnostics: [] });
    expect(misspelt.diagnostics).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining("`misrounded`") }),
    );
  });
});

describe("files and settings", () => {
  test("what git ignores or the project excludes is left out, unless it is named", () => {
    const project = new Project({
      ".gitignore": "out/\n",
      "package.json": JSON.stringify({ olver: { exclude: ["cents.ts"] } }),
      "out/a.ts": MISROUNDED,
      "cents.ts": MISROUNDED,
      "shop.ts": CALLER,
    });
    expect(project.json("scan")).toMatchObject({ status: 0, summary: { files: 1 } });
    expect(placesOf(project.json("scan", "cents.ts", "out/a.ts"))).toEqual(["cents.ts:2", "out/a.ts:2"]);
  });

  test("inputs keep to the project's range, or to the flag's", () => {
    const project = new Project({ "a.ts": MISROUNDED, "package.json": '{ "olver": { "range": [16, 20] } }' });
    const priceWith = (...flags) => project.json("scan", ...flags).findings[0].witness.args[0];
    expect(priceWith()).toSatisfy((price) => price >= 16 && price <= 20);
    expect(priceWith("--range", "1,5")).toSatisfy((price) => price >= 1 && price <= 5);
  });

  test.each([["gone.ts"], ["--range", "2,1"], ["--format", "xml"], ["--strict"]])("%s is a wrong call", (...args) => {
    const outcome = new Project().olver(["scan", ...args]);
    expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(/^olver: .*\n$/) });
  });
});

describe("a file costs only itself", () => {
  test("if it exhausts the heap", () => {
    const project = new Project({ "a.ts": "x;".repeat(4_000_000), "b.ts": MISROUNDED });
    const { status, stdout } = project.olver(["scan", "-f", "json"], { nodeFlags: ["--max-old-space-size=128"] });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      findings: [{ path: "b.ts" }],
      unscanned: [{ path: "a.ts", code: "limit", message: expect.stringContaining("ran out of memory") }],
      summary: { files: 1 },
    });
  });

  test("if its process dies", () => {
    const crash = `if (process.send) process.on("message", ({ path }) => path.endsWith("/a.ts") && process.exit(3));`;
    const project = new Project({ "src/a.ts": HARMLESS, "src/b.ts": HARMLESS, "crash.cjs": crash });
    const { status, stdout } = project.olver(["scan", "src"], { env: { NODE_OPTIONS: "--require ./crash.cjs" } });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^src\/a\.ts: not scanned\n {2}Olver failed on this file/);
    expect(stdout).toContain("1 function in 1 file: nothing found; 1 file could not be scanned.");
  });
});
