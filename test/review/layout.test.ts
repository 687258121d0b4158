// Links, workspaces and other repositories within the one that is reviewed.
import { expect, test } from "vitest";
import { callerOf, EXACT, INEXACT, manifest } from "../support/helpers";
import { type Files, Project } from "../support/project";
import { CLAIMING } from "./functions";

const VERSIONS = { "v1/h.ts": EXACT, "v2/h.ts": INEXACT };
const WORKSPACE = {
  ".gitignore": "node_modules\ndist\n",
  "packages/p/package.json": manifest("@w/p"),
  "packages/p/h.ts": EXACT,
  "node_modules/@w/p": { link: "../../packages/p" },
  "main.ts": callerOf("@w/p"),
};
const MOVE = { "libs/p": { from: "packages/p" }, "node_modules/@w/p": { link: "../../libs/p" } };
const BUILT = { ...WORKSPACE, "packages/p/package.json": manifest("@w/p", "dist/h.ts"), "packages/p/dist/h.ts": EXACT };

const changesOf = (before: Files, after: Files) =>
  new Project(before).commit().write(after).json("review", "HEAD").changes;

test.each<[string, Files, Files]>([
  [
    "a file's link is retargeted",
    { ...VERSIONS, "h.ts": { link: "v1/h.ts" }, "main.ts": callerOf("./h") },
    { "h.ts": { link: "v2/h.ts" } },
  ],
  [
    "a folder's link is retargeted",
    { ...VERSIONS, lib: { link: "v1" }, "main.ts": callerOf("./lib/h") },
    { lib: { link: "v2" } },
  ],
  [
    "a link in a chain is retargeted",
    { ...VERSIONS, "h.ts": { link: "lib/h.ts" }, lib: { link: "v1" }, "main.ts": callerOf("./h") },
    { lib: { link: "v2" } },
  ],
  ["a link is deleted", { ...VERSIONS, lib: { link: "v1" }, "main.ts": callerOf("./lib/h") }, { lib: null }],
  [
    "a link becomes a folder",
    { ...VERSIONS, lib: { link: "v1" }, "main.ts": callerOf("./lib/h") },
    { lib: { from: "v2" } },
  ],
  ["a folder becomes a link", { ...VERSIONS, "main.ts": callerOf("./v1/h") }, { v1: { link: "v2" } }],
  ["a workspace's package changes", WORKSPACE, { "packages/p/h.ts": INEXACT }],
  ["a workspace's package moves and changes", WORKSPACE, { ...MOVE, "libs/p/h.ts": INEXACT }],
  ["a workspace's package moves, and its link is left behind", WORKSPACE, { "libs/p": { from: "packages/p" } }],
  ["a workspace's package is removed", WORKSPACE, { packages: null, "node_modules/@w": null }],
  [
    "a built package moves, and its entry changes",
    BUILT,
    { ...MOVE, "libs/p/package.json": manifest("@w/p", "other.ts"), "libs/p/other.ts": INEXACT },
  ],
  [
    "the importing package moves with its own node_modules",
    {
      ...WORKSPACE,
      node_modules: null,
      "main.ts": "",
      "apps/web/package.json": manifest("web"),
      "apps/web/main.ts": callerOf("@w/p"),
      "apps/web/node_modules/@w/p": { link: "../../../../packages/p" },
    },
    { "apps/site": { from: "apps/web" }, "packages/p/h.ts": INEXACT },
  ],
])("a claim breaks when %s", (_, before, after) => {
  expect(changesOf(before, after)).toContainEqual(expect.objectContaining({ kind: "claim-broken", function: "twice" }));
});

test("a changed package is named by its own path", () => {
  const [{ changedDependencies }] = changesOf(WORKSPACE, { "packages/p/h.ts": INEXACT });
  expect(changedDependencies).toEqual(["packages/p/h.ts"]);
});

test.each<[string, Files, Files]>([
  ["a package only moves", WORKSPACE, MOVE],
  ["a built package only moves", BUILT, MOVE],
  ["a workspace is not installed", WORKSPACE, { node_modules: null, "libs/p": { from: "packages/p" } }],
  ["links lead round in circles", { a: { link: "b" }, b: { link: "a/c" }, "main.ts": callerOf("./a/h") }, {}],
  ["a new link leads to ignored code", { ".gitignore": "dist", "dist/a.ts": CLAIMING }, { lib: { link: "dist" } }],
])("nothing changes when %s", (_, before, after) => {
  expect(changesOf(before, after)).toEqual([]);
});

test("a link that is checked out as a plain file is one on both sides", () => {
  const project = new Project({ ...VERSIONS, lib: { link: "v1" }, "main.ts": callerOf("./lib/h") }).commit();
  project.git("config", "core.symlinks", "false");
  project.write({ lib: null }).git("checkout", "lib");
  expect(project.json("review", "HEAD").changes).toEqual([]);
});

test("a nested worktree, a nested clone and a new submodule add no claims", () => {
  const other = new Project({ "b.ts": CLAIMING }).commit();
  const project = new Project({ "a.ts": CLAIMING }).commit();
  project.git("worktree", "add", "-q", "trees/one");
  project.git("clone", "-q", other.root, "clone");
  project.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", other.root, "vendor/other");
  expect(project.json("review", "HEAD").changes).toEqual([]);
  project.git("commit", "-q", "-m", "Add a submodule");
  for (const base of ["HEAD", "HEAD~1"]) expect(project.json("review", base).changes).toEqual([]);

  project.write({ "vendor/other/.git": null });
  expect(project.json("review", "HEAD").changes).toMatchObject([{ kind: "claim-added", path: "vendor/other/b.ts" }]);
});
