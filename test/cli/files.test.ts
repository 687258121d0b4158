import { describe, expect, test } from "vitest";
import { Project } from "../support/project";
import { PROVED, WARNING } from "./samples";

const problemsByFile = ({ files }) =>
  Object.fromEntries(files.map(({ path, diagnostics }) => [path, diagnostics.map(({ code }) => code)]));

test("a file gives the same report however it was saved", () => {
  const text = `// Größe, café\n${WARNING}${PROVED}`;
  const utf16 = Buffer.from(text, "utf16le");
  const saved = {
    "plain.ts": text,
    "bom.ts": `\ufeff${text}`,
    "crlf.ts": text.replaceAll("\n", "\r\n"),
    "cr.ts": text.replaceAll("\n", "\r"),
    "latin1.ts": Buffer.from(text, "latin1"),
    "utf16.ts": Buffer.from(`\ufeff${text}`, "utf16le"),
    "utf16be.ts": Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "utf16-unmarked.ts": utf16,
    "a folder/déjà vu [1].ts": text,
  };
  const { files } = new Project(saved).json("check");
  expect(files.map(({ path }) => path).sort()).toEqual(Object.keys(saved).sort());
  const withoutPaths = (file) => JSON.stringify(file, (key, value) => (key === "path" ? undefined : value));
  expect(files[0].diagnostics).toMatchObject([{ code: "domain", line: 4 }]);
  for (const file of files) expect(withoutPaths(file), file.path).toBe(withoutPaths(files[0]));
});

describe("what cannot be analysed", () => {
  const video = Buffer.concat([Buffer.alloc(500, "G\0\x01\x02\xff", "latin1"), Buffer.from(" @rp \0\0")]);
  const huge = "let x = 1;\n".repeat(1_000_000);

  test("is reported where it is annotated, and other files go on", () => {
    const project = new Project({
      "a.ts": PROVED,
      "video.ts": video,
      "damaged.ts": Buffer.concat([Buffer.from(PROVED), Buffer.alloc(500)]),
      "bundle.js": huge,
      "large.ts": huge + PROVED,
    });
    const report = project.json("check");
    expect(problemsByFile(report)).toEqual({ "a.ts": [], "damaged.ts": ["unreadable"], "large.ts": ["limit"] });
    expect(report).toMatchObject({ status: 1, summary: { proved: 1 } });
  });

  test("is reported where it is named", () => {
    const report = new Project({ "video.ts": video, "bundle.js": huge }).json("check", "video.ts", "bundle.js");
    expect(problemsByFile(report)).toEqual({ "video.ts": ["unreadable"], "bundle.js": ["limit"] });
  });

  test("a file that exhausts the heap costs only its own report", () => {
    const project = new Project({ "a.ts": `${PROVED}${"x;".repeat(4_000_000)}`, "b.ts": PROVED });
    const { status, stdout, stderr } = project.olver(["check", "-f", "json"], {
      nodeFlags: ["--max-old-space-size=128"],
    });
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(problemsByFile(JSON.parse(stdout))).toEqual({ "a.ts": ["limit"], "b.ts": [] });
  });
});
