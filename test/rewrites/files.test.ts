import { chmodSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { editFile } from "../../server/src/host/edit-file";
import { decodeText } from "../../server/src/text/decode";
import { editedBytes } from "../../server/src/text/edit-bytes";
import { Project } from "../support/project";
import { claimed } from "./support";

const BROKEN = claimed("x in [1e-9, 1]", "const e = Math.exp(x); return e - 1;");
const MENDED = claimed("x in [1e-9, 1]", "Math.expm1(x)");
const read = (project: Project, name: string) => readFileSync(project.path(name), "utf8");

test("--fix says what it changed, reports as check does, and then has nothing more to do", () => {
  const project = new Project({ "a.ts": BROKEN });
  const first = project.olver(["check", "--fix"]);
  const second = project.olver(["check", "--fix"]);
  expect([first.status, first.stderr, read(project, "a.ts")]).toEqual([0, "", MENDED]);
  const account = "Fixed f in a.ts:4\n  - const e = Math.exp(x);\n  - e - 1\n  + Math.expm1(x)\n\n";
  expect(first.stdout).toBe(account + second.stdout);
});

test.each(["json", "sarif"])("with --format %s, standard output has only the report", (format) => {
  const hopeless = claimed("x in [1, 2]", "x / 3", "@rp return <= 0");
  const project = new Project({ "a.ts": BROKEN, "b.ts": hopeless });
  const { status, stdout, stderr } = project.olver(["check", "--fix", "--format", format]);
  expect([status, read(project, "a.ts"), read(project, "b.ts")]).toEqual([1, MENDED, hopeless]);
  expect(JSON.parse(stdout)).toHaveProperty("version");
  expect(stderr).toContain("Fixed f in a.ts");
});

test("a link stays a link, a file keeps its mode, and one that is read-only is an error that stops no other", () => {
  const project = new Project({ "a.ts": BROKEN, "real/b.ts": BROKEN, "b.ts": { link: "real/b.ts" } });
  chmodSync(project.path("a.ts"), 0o444);
  chmodSync(project.path("real/b.ts"), 0o750);
  const { status, stderr } = project.olver(["check", "--fix", "a.ts", "b.ts"]);
  expect([status, stderr]).toEqual([2, "olver: a.ts was not fixed: it is read-only.\n"]);
  expect([read(project, "a.ts"), read(project, "real/b.ts")]).toEqual([BROKEN, MENDED]);
  expect(lstatSync(project.path("b.ts")).isSymbolicLink()).toBe(true);
  expect(statSync(project.path("real/b.ts")).mode & 0o777).toBe(0o750);
  expect(readdirSync(project.path("real"))).toEqual(["b.ts"]);
});

test("a rewrite that would cost another file its proof is not made, and the others are", () => {
  // For small whole numbers the square root is one rounding, and Math.hypot may be more.
  const norm =
    "// @pre x, y in [1, 1e200]\n// @rp return <= 1e-12\nexport const norm = (x: number, y: number) => Math.sqrt(x * x + y * y);\n";
  const caller =
    'import { norm } from "./a";\n// @pre Number.isInteger(n) && n in [1, 1000]\n// @rp return <= 1.01u\nexport const g = (n: number) => norm(n, 2);\n';
  const project = new Project({ "a.ts": norm + BROKEN, "b.ts": caller });
  expect(project.json("check", "--fix").summary).toMatchObject({ proved: 2 });
  expect(read(project, "a.ts")).toBe(norm + MENDED);
  project.write({ "b.ts": null }).olver(["check", "--fix"]);
  expect(read(project, "a.ts")).toContain("Math.hypot(x, y)");
});

test("--fix does not go with --watch", () => {
  const { status, stderr } = new Project({ "a.ts": BROKEN }).olver(["check", "--fix", "--watch"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--fix.*cannot be used with.*--watch/)]);
});

test("a file that has changed since it was read is not overwritten", () => {
  const project = new Project({ "a.ts": "newer" });
  expect(() => editFile(project.path("a.ts"), "older", [[{ start: 0, end: 1, text: "b" }]])).toThrow(/has changed/);
  expect([read(project, "a.ts"), readdirSync(project.root)]).toEqual(["newer", ["a.ts"]]);
});

const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from([...`\ufeff${text}`], (each) => each.codePointAt(0)!).buffer);
const withStrayBytes = (text: string) =>
  Buffer.concat([Buffer.from("// é "), Buffer.from([0xff, 0xe2, 0x82, 0x0a]), Buffer.from(text), Buffer.from([0xc3])]);

test.each<[string, (text: string) => Buffer]>([
  ["UTF-8", (text) => Buffer.from(`// 🙂\r${text}`)],
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-8 with stray bytes", withStrayBytes],
  ["UTF-16", (text) => Buffer.from(`\ufeff// 🙂 \ud800\n${text}`, "utf16le")],
  ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["UTF-32", (text) => utf32(`// 🙂\n${text}`)],
  ["big-endian UTF-32", (text) => utf32(text).swap32()],
  ["Windows-1252", (text) => Buffer.from(`// \x80\x81\n${text}`, "latin1")],
])("an edit to %s leaves all other bytes as they were", (_, encode) => {
  const code = (formula: string) => `const é = 1;\r\nconst y = ${formula}; // ü\n`;
  const before = encode(code("é - Math.exp(é) * é"));
  const text = decodeText(before);
  const edit = { start: text.indexOf("é - "), end: text.indexOf("; // ü"), text: "-Math.expm1(é)" };
  expect(editedBytes(before, [edit])).toEqual(encode(code("-Math.expm1(é)")));
});

test("text that the encoding cannot hold is refused", () => {
  expect(editedBytes(Buffer.from("é = 1", "latin1"), [{ start: 0, end: 1, text: "π" }])).toBeUndefined();
});
