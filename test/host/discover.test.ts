import { symlinkSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { discover } from "../../server/src/host/discover";
import { Project } from "../support/project";

const found = ({ root }: Project, ...paths: string[]) =>
  discover(paths, root).files.map((path) => relative(root, path));
const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));

const WITH_IGNORED = {
  ".gitignore": "dist/\n*.gen.ts\n",
  "src/.gitignore": "!keep.gen.ts\n/local.ts\n",
  ...empty("a.ts", "dist/out.js", "dist/deep/out.js", "node_modules/p/index.js", "src/x.gen.ts", "src/keep.gen.ts"),
  ...empty("src/local.ts", "src/deep/local.ts"),
};

test("finds every kind of source file, and nothing else", () => {
  const sources = ["cjs", "cts", "js", "jsx", "mjs", "mts", "ts", "tsx"].map((extension) => `a.${extension}`);
  expect(found(new Project(empty(...sources, "a.json", "ts", "b.ts/c.md")), ".")).toEqual(sources);
});

test.each([
  ["in a repository", true],
  ["outside a repository", false],
])("leaves out what git ignores, %s, unless it is named", (_, inRepository) => {
  const project = new Project(WITH_IGNORED);
  if (inRepository) project.commit();
  expect(found(project, ".")).toEqual(["a.ts", "src/deep/local.ts", "src/keep.gen.ts"]);
  expect(found(project, "src")).toEqual(["src/deep/local.ts", "src/keep.gen.ts"]);
  expect(found(project.write(empty("src/deep/y.gen.ts")), "src/deep")).toEqual(["src/deep/local.ts"]);
  expect(found(project, "dist", "src/local.ts")).toEqual(["dist/deep/out.js", "dist/out.js", "src/local.ts"]);
  expect(found(project, "dist/deep", "node_modules/p")).toEqual(["dist/deep/out.js", "node_modules/p/index.js"]);
});

test("follows git on tracked files, rules from above, private rules and inner repositories", () => {
  const project = new Project(WITH_IGNORED).commit();
  project.git("add", "-f", "dist/out.js");
  project.git("init", "-q", "inner");
  project.write({
    ".git/info/exclude": "mine.ts\n",
    "inner/.gitignore": "b.ts",
    ...empty("mine.ts", "inner/a.ts", "inner/b.ts"),
  });
  expect(found(project, ".")).toEqual(["a.ts", "dist/out.js", "inner/a.ts", "src/deep/local.ts", "src/keep.gen.ts"]);
  expect(found(project, "src")).toEqual(["src/deep/local.ts", "src/keep.gen.ts"]);
});

test("a named folder is searched though git ignores all that is in it", () => {
  const project = new Project({ ".gitignore": "build/*\n", ...empty("build/a.js", "build/.keep") });
  expect(found(project, "build")).toEqual(["build/a.js"]);
  expect(found(project.commit(), "build")).toEqual(["build/a.js"]);
});

test("follows links, but gives each file once and survives loops", () => {
  const project = new Project(empty("src/z.ts", "shared/b.ts", "outside.ts"));
  const links = { "a.ts": "z.ts", loop: ".", up: "..", self: "self", "gone.ts": "nowhere", lib: "../shared" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, project.path(`src/${name}`));
  symlinkSync("../src", project.path("shared/back"));
  expect(found(project, "src", "src/z.ts", "src/")).toEqual(["src/lib/b.ts", "src/z.ts"]);
  expect(() => found(project, "src/self")).toThrow("src/self: too many symbolic links");
});

// Other systems refuse to make such a name.
test.runIf(process.platform === "linux")("says so when a file's name is not UTF-8", () => {
  const project = new Project(empty("\ufffd.ts"));
  writeFileSync(Buffer.concat([Buffer.from(project.path("caf")), Buffer.from("é.ts", "latin1")]), "");
  expect(found(project, ".")).toEqual(["\ufffd.ts"]);
  expect(discover(["."], project.root).warnings).toEqual([expect.stringContaining("its name is not valid UTF-8")]);
});
